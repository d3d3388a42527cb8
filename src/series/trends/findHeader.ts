import type { SheetRow, SheetValue } from "../../read/index.js";
import { valueCellOf } from "./cells.js";
import { headingOf, type TrendHeading } from "./headings.js";
import { isClockAlone, looksLikeTime } from "./writtenTimes.js";

const HEADER_WITHIN = 2000;
const RUN_THAT_SUFFICES = 30;
/** Such as a row of units. */
const MOST_ROWS_BELOW_HEADER = 3;

export const textOfCell = (cell: SheetValue | undefined): string => String(cell ?? "");
export const isTimeHint = ({ hint }: TrendHeading) => hint === "time" || hint === "date";
export const hasTime = (row: SheetRow | undefined, column: number, isExpected: boolean) =>
  looksLikeTime(textOfCell(row?.cells[column]), isExpected);
export const hasNumber = ({ cells }: SheetRow) =>
  cells.map(valueCellOf).some(({ is }) => is === "number" || is === "exact");
export const filledIn = ({ cells }: SheetRow) => cells.map(textOfCell).filter(Boolean);

export interface HeaderFind {
  index: number;
  /** A column that has times, and the index of the first row that has one. */
  column: number;
  start: number;
  isNamed: boolean;
  score: number;
}

export function headerAt(
  rows: SheetRow[],
  index: number,
  isTime: (heading: TrendHeading, column: number) => boolean,
): HeaderFind | undefined {
  const row = rows[index] as SheetRow;
  const texts = row.cells.map(textOfCell);
  if (texts.length < 2 || !texts.slice(1).some(Boolean) || texts.some((text) => looksLikeTime(text, false)))
    return undefined;
  const finds = texts.slice(0, 50).flatMap((text, column) => {
    const isNamed = isTime(headingOf(text), column);
    let start = index + 1;
    while (
      isNamed &&
      start <= index + MOST_ROWS_BELOW_HEADER &&
      rows[start] &&
      !hasTime(rows[start], column, true) &&
      !hasNumber(rows[start] as SheetRow)
    )
      start++;
    let run = 0;
    while (run < RUN_THAT_SUFFICES && hasTime(rows[start + run], column, isNamed)) run++;
    if (!isNamed && (!run || hasNumber(row))) return [];
    // A title such as `Start time,End time` has a short run below it, and of two that tie the later is the header.
    return [
      {
        index,
        column,
        isNamed,
        start: run ? start : index + 1,
        score: run ? run + (isNamed ? 1.5 : 0) : isClockAlone(textOfCell(rows[start]?.cells[column])) ? 0.1 : 0.2,
      },
    ];
  });
  return finds.sort((a, b) => b.score - a.score)[0];
}

/** The header is the row with the longest run of times below it. */
export function findHeader(
  rows: SheetRow[],
  isTime: (heading: TrendHeading, column: number) => boolean = isTimeHint,
): HeaderFind | undefined {
  let best: HeaderFind | undefined;
  for (let index = 0; index < Math.min(rows.length, HEADER_WITHIN); index++) {
    // Once a table has begun, a later header is that of the next block.
    if (best && best.score >= 3 && index >= best.start) break;
    const found = headerAt(rows, index, isTime);
    const isRepeat =
      best &&
      filledIn(rows[best.index] as SheetRow).length === filledIn(rows[index] as SheetRow).length &&
      best.score > 2 &&
      hasNumber(rows[best.start] as SheetRow);
    if (found && !isRepeat && (!best || found.score >= best.score)) best = found;
  }
  return best;
}
