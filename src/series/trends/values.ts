import { InputError, quoted } from "../../base/index.js";
import { decimalSignIn, numberIn, type SheetRow } from "../../read/index.js";
import { qualityOfWords, valueCellOf } from "./cells.js";
import type { TrendColumn } from "./columns.js";
import { textOfCell } from "./findHeader.js";
import type { TrendTable } from "./tableUnder.js";

export interface ValueOptions {
  decimal?: string;
  /** Texts or numbers that stand for no reading. */
  missing?: string[];
}

export const cellProblem = (row: number, { heading }: TrendColumn, what: string): InputError =>
  new InputError(`Row ${row}, column ${quoted(heading.text)}: ${what}`);

/** Settles the file's decimal sign by the first value that shows it. */
export function decimalSignOf(
  tables: { table: TrendTable; values: TrendColumn[] }[],
  delimiter: string | undefined,
): string {
  let unclear: InputError | undefined;
  for (const { table, values } of tables) {
    for (const { row, cells } of table.rows) {
      for (const column of values) {
        const cell = valueCellOf(cells[column.index]);
        const sign = cell.is === "number" ? decimalSignIn(cell.digits) : undefined;
        if (sign === "." || sign === ",") return sign;
        // A comma-separated file with 1.234 comes from a place that writes decimal points.
        if (sign && (delimiter !== "," || textOfCell(cells[column.index]).includes(",")))
          unclear ??= cellProblem(
            row,
            column,
            `${quoted(textOfCell(cells[column.index]))} could have a decimal or a thousands separator. Pass --decimal . or --decimal ,`,
          );
      }
    }
  }
  if (unclear) throw unclear;
  return ".";
}

/** A reading, or why the cell is skipped. Throws for what looks like a number and cannot be read as one. */
export function readValue(
  { row, cells }: SheetRow,
  column: TrendColumn,
  { decimal = ".", missing = [] }: ValueOptions,
): { value: number; unit?: string } | string {
  const [text, cell] = [textOfCell(cells[column.index]), valueCellOf(cells[column.index])];
  if (!text) return "empty";
  if (missing.includes(text)) return `${quoted(text)} (--missing)`;
  if (cell.flags && qualityOfWords(cell.flags) !== "good") return `flagged ${quoted(cell.flags)}`;
  if (cell.is === "exact" || cell.is === "state") return cell;
  if (cell.is !== "number") {
    if (cell.is === "gap" || /^\p{L}/u.test(text) || !/\d/.test(text))
      return `${quoted(text.slice(0, 40))} is no number`;
    throw cellProblem(row, column, `${quoted(text)} is no number. If it stands for no reading, pass it as --missing.`);
  }
  const value = numberIn(cell.digits, decimal);
  if (missing.some((each) => Number(each) === value)) return `${quoted(text)} (--missing)`;
  if (Number.isFinite(value)) return { value, unit: cell.unit };
  const hasOtherSign = Number.isFinite(numberIn(cell.digits, decimal === "." ? "," : "."));
  throw cellProblem(
    row,
    column,
    hasOtherSign
      ? `${quoted(text)} does not have "${decimal}" as its decimal sign, as other values do (--decimal).`
      : `${quoted(text)} is no number.`,
  );
}

/** Numbers that loggers write when a sensor has failed. They could be readings, so they are only pointed out. */
export const isUsualPlaceholder = (value: number): boolean =>
  [-999, -999.9, -999.99, -9999, -99999, -888.88, -327.68, -3276.8, -32768, 32767, 65535, 6553.5].includes(value);
