export type Cell = string | number | boolean | null;

/** How a column of a sheet that people fill in looks. It holds for the empty cells too. */
export interface ColumnLook {
  format: "text" | "day" | "general";
  isReadOnly?: boolean;
  isHidden?: boolean;
}

export interface Table {
  name: string;
  header: string[];
  looks?: ColumnLook[];
  /** In batches, made as they are read. */
  rows: AsyncIterable<Cell[][]> | Iterable<Cell[][]>;
}

/** What a spreadsheet would run as a formula. */
export const looksLikeFormula = (text: string): boolean => /^[=+\-@\t\r]/.test(text);
