import { foldCase, unique } from "../../base/index.js";
import type { SheetRow } from "../../read/index.js";
import { filledIn, isTimeHint, textOfCell } from "./findHeader.js";
import { headingOf, type TrendHeading } from "./headings.js";
import { unitOnTrend } from "./trendUnit.js";

/** A run of rows under one header. */
export interface TrendTable {
  headerRow: number;
  headings: TrendHeading[];
  rows: SheetRow[];
  /** What the lines above the header name. */
  point?: string;
  zone?: string;
}

/** Lines such as `Point_1:,AHU-1.SAT` and `Time zone: UTC`, by their first part in small letters. */
function captionsIn(rows: SheetRow[]): Map<string, string> {
  const pairs = rows.flatMap((row) => {
    const [first = "", second] = filledIn(row);
    const [, key = first, value = second] = /^([^:=]+)[:=]\s*(.+)?$/.exec(first) ?? [];
    return value ? [[foldCase(key.trim()), value] as const] : [];
  });
  return new Map(pairs);
}

const withoutBrackets = (text: string) => text.replace(/^[[(]|[\])]$/g, "");

/** Headings that repeat get their equipment from the row above, where a merged cell spans its columns, or from the row below. */
function headingTexts(header: SheetRow, above: SheetRow | undefined, below: SheetRow[]): string[] {
  const texts = header.cells.map(textOfCell);
  const isUnits = (row: SheetRow) =>
    2 * filledIn(row).filter((text) => unitOnTrend(withoutBrackets(text)) !== undefined).length >=
    filledIn(row).length - 1;
  const units = below.find((row) => isUnits(row) && filledIn(row).some((text) => unitOnTrend(withoutBrackets(text))));
  const names = below.find((row) => !isUnits(row));
  const filled = texts.filter(Boolean);
  const repeats = unique(filled).length < filled.length;
  let [left, over] = ["", ""];
  return Array.from({ length: Math.max(texts.length, names?.cells.length ?? 0) }, (_, column) => {
    const [own, name, unit] = [
      texts[column] ?? "",
      textOfCell(names?.cells[column]),
      withoutBrackets(textOfCell(units?.cells[column])),
    ];
    if (isTimeHint(headingOf(own))) return unit ? `${own} (${unit})` : own;
    [left, over] = [own || left, textOfCell(above?.cells[column]) || over];
    const isSpanned = repeats || !own || (!texts[column + 1] && Boolean(names?.cells[column + 1]));
    const title =
      name && isSpanned
        ? `${left}.${name}`
        : repeats && own && over && above && filledIn(above).length > 1
          ? `${over}.${own}`
          : own;
    return title && unitOnTrend(unit) ? `${title} [${unit}]` : title;
  });
}

export function tableUnder(before: SheetRow[], header: SheetRow, below: SheetRow[], footer: SheetRow[]): TrendTable {
  const captions = captionsIn([...footer, ...before]);
  const captioned = (pattern: RegExp) => [...captions].find(([key]) => pattern.test(key))?.[1];
  // A key block says what `Point_1` stands for.
  const expanded = (text: string) => (/^\D*\d+$/.test(text) ? captions.get(foldCase(text)) : undefined) ?? text;
  const zone = captioned(/^(time ?zone|zeitzone|tz)$/);
  return {
    headerRow: header.row,
    headings: headingTexts({ ...header, cells: header.cells.map(textOfCell).map(expanded) }, before.at(-1), below).map(
      headingOf,
    ),
    rows: [],
    point: captioned(/^(history|trend( ?log)?|(data ?)?point( ?name)?|object( ?name)?|datenpunkt)$/),
    zone,
  };
}
