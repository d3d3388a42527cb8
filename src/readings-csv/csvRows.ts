import { parse } from "csv-parse/sync";
import iconv from "iconv-lite";
import { InputError, quoted } from "../model/InputError.js";

export interface CsvRow {
  /** As a spreadsheet or an editor counts. */
  line: number;
  cells: string[];
}

export const DELIMITERS = [",", ";", "\t", "|"];

/** By its byte-order mark or its zero bytes; else UTF-8 if it is that, else Windows-1252. */
export function decodeText(bytes: Buffer, encoding?: string): string {
  if (encoding) {
    if (!iconv.encodingExists(encoding)) throw new InputError(`--encoding: unknown encoding ${quoted(encoding)}.`);
    return iconv.decode(bytes, encoding);
  }
  if (bytes.toString("latin1", 0, 2) === "PK")
    throw new InputError("This is a workbook or an archive. Save the sheet as CSV.");
  const marked = /^(fffe|feff)/.test(bytes.toString("hex", 0, 2));
  if (marked || bytes.subarray(0, 200).includes(0)) return iconv.decode(bytes, "utf-16");
  const text = iconv.decode(bytes, "utf-8");
  return text.includes("\ufffd") ? iconv.decode(bytes, "windows-1252") : text;
}

/** Trimmed, with no blank rows. Line ends of every kind may be mixed. */
export function csvRows(text: string, delimiter: string, most?: number): CsvRow[] {
  const rows: CsvRow[] = [];
  try {
    parse(text.replace(/\r\n?/g, "\n"), {
      delimiter,
      relax_column_count: true,
      relax_quotes: true,
      ltrim: delimiter !== "\t",
      to_line: most,
      record_delimiter: "\n",
      on_record(record: string[], { lines }) {
        // Excel keeps text as text by writing ="004711", and spaces may stand outside the quotes.
        const cells = record.map((cell) =>
          cell
            .trim()
            .replace(/^=?"(.*)"$/, "$1")
            .trim()
            .normalize("NFC"),
        );
        if (cells.some(Boolean)) rows.push({ line: lines, cells });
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
