// A register remembers what each row said when it was written, in a hidden column. So a sheet that comes back after weeks
// changes only what was typed into it, and does not undo what others changed meanwhile.

import { digestOfText } from "../base/index.js";
import type { Cell } from "./table.js";

export const BASELINE_HEADING = "as exported";

/** Equal for a cell as it was written and as a spreadsheet gives it back. */
export const cellText = (cell: Cell): string =>
  typeof cell === "boolean"
    ? String(cell).toUpperCase()
    : String(cell ?? "")
        .replace(/\r\n?/g, "\n")
        .trim()
        .normalize("NFC");

const shortDigest = (text: string, length: number) =>
  digestOfText(text).toString(36).padStart(length, "0").slice(-length);

export const baselineMarkOf = (heading: string, cell: Cell): string =>
  `${shortDigest(heading, 4)}:${shortDigest(cellText(cell), 6)}`;

/** Undefined where the baseline does not know the column. */
export function isAsExported(baseline: string, heading: string, cell: Cell): boolean | undefined {
  const mark = baselineMarkOf(heading, cell);
  return baseline.includes(mark.slice(0, 5)) ? baseline.includes(mark) : undefined;
}
