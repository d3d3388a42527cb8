/** A date cell is its ISO text. Only a workbook has numbers and booleans. */
export type SheetValue = string | number | boolean;

export interface SheetRow {
  /** As a spreadsheet counts. */
  row: number;
  /** An empty cell is "". */
  cells: SheetValue[];
}

/** With no blank rows. */
export interface Worksheet {
  /** A CSV file has none, but a delimiter. */
  name?: string;
  delimiter?: string;
  rows: SheetRow[];
}

/** A, B … Z, AA. */
export const columnLetters = (index: number): string =>
  (index >= 26 ? columnLetters(Math.floor(index / 26) - 1) : "") + String.fromCharCode(65 + (index % 26));
