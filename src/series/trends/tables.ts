import { groupBy } from "../../base/index.js";
import type { SheetRow } from "../../read/index.js";
import { filledIn, findHeader, hasNumber, headerAt, isTimeHint, textOfCell } from "./findHeader.js";
import type { TrendHeading } from "./headings.js";
import type { Skips } from "./Skips.js";
import { type TrendTable, tableUnder } from "./tableUnder.js";
import { looksLikeTime } from "./writtenTimes.js";

const SUMMARY =
  /^\W*(sub|grand ?)?(total|sum|summe|gesamt|somme|average|avg|mean|mittel|moyenne|min|max|count|std|median)/i;

/** Cuts a sheet into its tables, and leaves out titles, footers and totals. */
export function tablesIn(
  rows: SheetRow[],
  skips: Skips,
  isTime?: (heading: TrendHeading, column: number) => boolean,
): TrendTable[] {
  const first = findHeader(rows, isTime);
  if (!first) return [];
  let { column } = first;
  function isData({ cells }: SheetRow): boolean {
    const text = textOfCell(cells[column]);
    return (
      !/^#\D/.test(textOfCell(cells[0])) &&
      (/^\d/.test(text) ? !/^\d+ \p{L}+$/u.test(text) : !SUMMARY.test(text) && looksLikeTime(text, true))
    );
  }
  const firstHeader = filledIn(rows[first.index] as SheetRow).join();
  const last = rows.findLastIndex(isData);
  const footer = last < first.start ? [] : rows.slice(last + 1);
  const tables = [
    tableUnder(
      rows.slice(0, first.index),
      rows[first.index] as SheetRow,
      rows.slice(first.index + 1, first.start),
      footer,
    ),
  ];
  let strays: SheetRow[] = [];
  function passOverStrays(isFooter: boolean): void {
    for (const row of strays.splice(0)) {
      const isSummary = filledIn(row).some((text) => SUMMARY.test(text) && !/\d/.test(text));
      // A row with a value amid the readings is one whose time cannot be read, which its table will say.
      if (hasNumber(row) && !isSummary && !isFooter && row.cells.length > 1 && !/^#|:$/.test(textOfCell(row.cells[0])))
        tables.at(-1)?.rows.push(row);
      else skips.add(isSummary ? "a total" : "a row with no time", row.row);
    }
  }
  for (let index = first.start; index < rows.length; index++) {
    const row = rows[index] as SheetRow;
    const header = isData(row) ? undefined : headerAt(rows, index, isTime ?? isTimeHint);
    if (header && header.score >= 1 && (header.isNamed || filledIn(row).join() === firstHeader)) {
      const table = tableUnder(strays, row, rows.slice(index + 1, header.start), footer);
      tables.push({ ...table, zone: table.zone ?? tables.at(-1)?.zone, point: table.point ?? tables.at(-1)?.point });
      [strays, column, index] = [[], header.column, header.start - 1];
    } else if (isData(row)) {
      passOverStrays(false);
      tables.at(-1)?.rows.push(row);
    } else strays.push(row);
  }
  passOverStrays(last >= first.start);
  return joinedPages(tables);
}

/** A header that is only repeated, as on each page or where exports were joined, begins no new table. */
function joinedPages(tables: TrendTable[]): TrendTable[] {
  const byHeader = groupBy(tables, ({ headings, point, zone }) =>
    JSON.stringify([headings.map(({ text }) => text), point, zone]),
  );
  return [...byHeader.values()].map((pages) => ({
    ...(pages[0] as TrendTable),
    rows: pages.flatMap(({ rows }) => rows),
  }));
}
