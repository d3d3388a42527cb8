import { foldLabel } from "../../model/index.js";
import { columnLetters } from "../../read/index.js";
import { isReading, valueCellOf } from "./cells.js";
import { isTimeHint, textOfCell } from "./findHeader.js";
import type { TrendHeading } from "./headings.js";
import type { TrendTable } from "./tableUnder.js";
import { isClockAlone, looksLikeTime, type WrittenTime, writtenTimeOf } from "./writtenTimes.js";

/** `value` holds the readings of what the row names, and `series` those of what its heading names. */
export const COLUMN_ROLES = [
  "time",
  "date",
  "zone",
  "value",
  "series",
  "subject",
  "name",
  "point",
  "set",
  "unit",
  "quality",
  "ignore",
] as const;
export type ColumnRole = (typeof COLUMN_ROLES)[number];

export interface TrendColumn {
  index: number;
  heading: TrendHeading;
  role: ColumnRole;
  /** Why it is ignored. */
  why?: string;
}

export const isColumnNamed = (name: string, { text, title }: TrendHeading, index: number): boolean =>
  [text, title].some((each) => foldLabel(each) === foldLabel(name)) || name === columnLetters(index);

/** What a column's cells show. */
export interface ColumnProfile extends TrendColumn {
  isSettled: boolean;
  /** A sample of the distinct ones that are not empty. */
  texts: string[];
  isFull: boolean;
  kind: "empty" | "time" | "date" | "clock" | "number" | "state" | "text";
}

const SAMPLE = 500;
export const isMost = <Item>(items: Item[], test: (item: Item) => boolean) =>
  items.length > 0 && 2 * items.filter(test).length >= items.length;

function kindOf(texts: string[], heading: TrendHeading): ColumnProfile["kind"] {
  const isExpected = isTimeHint(heading);
  if (
    isMost(
      texts,
      (text) =>
        isClockAlone(text) ||
        /^1899-12-3\d/.test(text) ||
        (isExpected && /^0([.,]\d+)?$|^\d\d?\.\d\d(\.\d\d)?$/.test(text)),
    )
  )
    return "clock";
  if (isMost(texts, (text) => looksLikeTime(text, isExpected))) {
    const hasClock = (written: WrittenTime) => "instant" in written || written.clock !== undefined;
    return texts.map(writtenTimeOf).some(hasClock) ? "time" : "date";
  }
  const cells = texts.map(valueCellOf).filter(({ is }) => is !== "gap");
  if (!cells.length) return "empty";
  if (cells.every(({ is }) => is === "state")) return "state";
  return isMost(cells, isReading) ? "number" : "text";
}

export function profileOf({ rows }: TrendTable, heading: TrendHeading, index: number): ColumnProfile {
  const distinct = new Set<string>();
  let isFull = true;
  for (const { cells } of rows) {
    const text = textOfCell(cells[index]);
    isFull &&= text !== "";
    if (text && distinct.size < SAMPLE) distinct.add(text);
  }
  return {
    index,
    heading,
    role: "ignore",
    isSettled: false,
    texts: [...distinct],
    isFull,
    kind: kindOf([...distinct], heading),
  };
}
