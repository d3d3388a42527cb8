export type Cell = string | number | boolean | null;

export interface Table {
  name: string;
  header: string[];
  /** In batches, made as they are read. */
  rows: AsyncIterable<Cell[][]> | Iterable<Cell[][]>;
}

/** What a spreadsheet would run as a formula. */
export const looksLikeFormula = (text: string): boolean => /^[=+\-@\t\r]/.test(text);
