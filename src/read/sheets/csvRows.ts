import { isUtf8 } from "node:buffer";
import { parse } from "csv-parse/sync";
import iconv from "iconv-lite";
import { InputError, quoted } from "../../base/index.js";

export interface CsvRow {
  /** As an editor counts. */
  line: number;
  /** The same but for the line breaks inside cells. */
  row: number;
  cells: string[];
}

export const DELIMITERS = [",", ";", "\t", "|"];

/** By its byte-order mark or its zero bytes; else UTF-8 if it is that. No file says which older code page it is in. */
export function encodingOf(bytes: Buffer): "utf-8" | "utf-16" | "windows-1252" {
  if (bytes.toString("latin1", 0, 2) === "PK")
    throw new InputError("This is a workbook or an archive. Save the sheet as CSV.");
  if (/^(fffe|feff)/.test(bytes.toString("hex", 0, 2)) || bytes.subarray(0, 200).includes(0)) return "utf-16";
  if (isUtf8(bytes)) return "utf-8";
  const text = bytes.toString();
  if (!/[\u0080-\ufffc]/.test(text)) return "windows-1252";
  const row = text.slice(0, text.indexOf("\ufffd")).split(/\r\n?|\n/).length;
  throw new InputError(`Row ${row} is not UTF-8, but other text in the file is. Mend the row, or pass --encoding.`);
}

export function decodeText(bytes: Buffer, encoding: string = encodingOf(bytes)): string {
  if (!iconv.encodingExists(encoding)) throw new InputError(`--encoding: unknown encoding ${quoted(encoding)}.`);
  return iconv.decode(bytes, encoding);
}

/** Excel keeps text as text by writing ="004711", and spaces may stand outside the quotes. */
const withoutQuotes = (cell: string) =>
  cell
    .replace(/^=?"(.*)"$/, "$1")
    .trim()
    .normalize("NFC");

/** Trimmed, with no blank rows. Line ends of every kind may be mixed. */
export function csvRows(text: string, delimiter: string, most?: number, tidy = withoutQuotes): CsvRow[] {
  const rows: CsvRow[] = [];
  let row = 0;
  try {
    parse(text.replace(/\r\n?/g, "\n"), {
      delimiter,
      relax_column_count: true,
      relax_quotes: true,
      ltrim: delimiter !== "\t",
      to_line: most,
      record_delimiter: "\n",
      on_record(record: string[], { lines }) {
        const cells = record.map((cell) => tidy(cell.trim()));
        row++;
        if (cells.some(Boolean)) rows.push({ line: lines, row, cells });
        return null;
      },
    });
  } catch (error) {
    if (most === undefined)
      throw new InputError(
        `Row ${(rows.at(-1)?.line ?? 0) + 1}: a quote is never closed (${(error as Error).message}).`,
      );
  }
  return rows;
}
