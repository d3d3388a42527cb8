import { groupBy } from "../../base/index.js";
import { csvRows, DELIMITERS, decodeText } from "./csvRows.js";
import type { Worksheet } from "./sheet.js";

/** The one that cuts the most rows into the same number of cells. */
function delimiterOf(text: string): string {
  const scores = DELIMITERS.map((delimiter) => {
    const widths = csvRows(text.slice(0, 2 ** 20), delimiter, 100).map(({ cells }) => cells.length);
    const alike = [...groupBy(widths, (width) => width)].filter(([width]) => width > 1);
    return Math.max(0, ...alike.map(([width, rows]) => rows.length * 1000 + width));
  });
  return DELIMITERS[scores.indexOf(Math.max(...scores))] as string;
}

/** Undoes the two ways to keep text as text: Excel's ="004711", and an apostrophe before what looks like a formula. */
const asTyped = (cell: string) => /^="([^"]*)"$/.exec(cell)?.[1] ?? cell.replace(/^'(?='*[=+\-@\t\n])/, "").trim();

export function readCsvSheet(bytes: Buffer, encoding?: string): Worksheet {
  const text = decodeText(bytes, encoding);
  const delimiter = /^"?sep=(.)"?\s/i.exec(text)?.[1] ?? delimiterOf(text);
  return { delimiter, rows: csvRows(text, delimiter, undefined, asTyped) };
}
