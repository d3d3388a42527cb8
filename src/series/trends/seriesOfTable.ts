import { groupBy, once, quoted } from "../../base/index.js";
import type { SheetRow } from "../../read/index.js";
import type { Unit } from "../../standard/index.js";
import type { ColumnRole, TrendColumn } from "./columns.js";
import { textOfCell } from "./findHeader.js";
import { zoneOfHeading } from "./headings.js";
import { judgeOf } from "./quality.js";
import type { Skips } from "./Skips.js";
import type { TrendTable } from "./tableUnder.js";
import type { TimeCell, TimeReader } from "./times.js";
import { unitOnTrend } from "./trendUnit.js";
import { cellProblem, readValue, type ValueOptions } from "./values.js";
import { writtenTimeOf } from "./writtenTimes.js";

/** What a reading is of, as the file has it. */
export interface SeriesLabel {
  subject?: string;
  set?: string;
  /** With no `subject` it may hold that too, as in `CMP-1.InputPower`. */
  name?: string;
  /** The control system's own name for it. */
  point?: string;
}

/** In file order. */
export interface TrendSeries extends SeriesLabel {
  /** Where it is first named. */
  row: number;
  unit?: Unit;
  times: number[];
  values: number[];
  rows: number[];
}

export interface TableOptions extends ValueOptions {
  good?: string[];
  unit?: string;
}

export const valueColumnsOf = (columns: TrendColumn[]): TrendColumn[] =>
  columns.filter(({ role }) => role === "value" || role === "series");

/** A workbook gives a time of day as a time on its first day, and a sheet with no formats as a fraction. A whole number is an hour. */
function clockText(text: string): string {
  if (/^\d\d?$/.test(text)) return `${text}:00`;
  if (/^0([.,]\d+)?$/.test(text))
    return new Date(Math.round(Number(text.replace(",", ".")) * 86_400) * 1000).toISOString().slice(11, 19);
  return text.replace(/^1899-12-3\d(T|$)/, "") || (text && "00:00");
}

/** One for each row. */
export function timeCellsOf(table: TrendTable, columns: TrendColumn[], time: TrendColumn): TimeCell[] {
  const [date, zone] = (["date", "zone"] as const).map((wanted) => columns.find(({ role }) => role === wanted));
  const written = zoneOfHeading(time.heading.text) ?? (date && zoneOfHeading(date.heading.text)) ?? table.zone;
  const dayOf = once((text: string) => {
    const found = writtenTimeOf(text);
    return "date" in found ? found.date : text;
  });
  return table.rows.map(({ row, cells }) => {
    const own = textOfCell(cells[time.index]);
    const text = date && date !== time ? `${dayOf(textOfCell(cells[date.index]))} ${clockText(own)}`.trim() : own;
    return { row, text, zone: (zone && textOfCell(cells[zone.index])) || written };
  });
}

/** Of several such columns, a value has the one that names it, or else the one that follows it. A single one is for all. */
function companionsOf(value: TrendColumn, columns: TrendColumn[], role: ColumnRole): TrendColumn[] {
  const values = valueColumnsOf(columns);
  const companions = columns.filter((column) => column.role === role);
  const ownersOf = (companion: TrendColumn) => {
    const named = values
      .filter(({ heading }) => companion.heading.title.startsWith(heading.title))
      .sort((a, b) => b.heading.title.length - a.heading.title.length);
    if (named[0]) return [named[0]];
    // `P-1.Status` is about `P-1.Power`, and not about `P-10.Power`.
    const stem = /^.+[\s._:/]/.exec(companion.heading.title)?.[0];
    const siblings = values.filter(({ heading }) => stem && heading.title.startsWith(stem));
    if (siblings.length) return siblings;
    const alike = companions.filter(({ heading }) => heading.text === companion.heading.text);
    return alike.length > 1 ? values.filter(({ index }) => index < companion.index).slice(-1) : values;
  };
  return companions.filter((companion) => ownersOf(companion).includes(value));
}

/** The time column that a value belongs to: the nearest before it. */
export function timeColumnOf(value: TrendColumn, columns: TrendColumn[]): TrendColumn | undefined {
  const times = columns.filter(({ role }) => role === "time");
  return times.findLast(({ index }) => index < value.index) ?? times[0] ?? columns.find(({ role }) => role === "date");
}

function labelReader(table: TrendTable, columns: TrendColumn[], value: TrendColumn): (row: SheetRow) => SeriesLabel {
  const [subjects, sets, names, points] = (["subject", "set", "name", "point"] as const).map((wanted) =>
    columns.filter(({ role }) => role === wanted),
  );
  const isTwin = valueColumnsOf(columns).some(
    (other) =>
      other !== value &&
      other.heading.title === value.heading.title &&
      other.heading.unit?.symbol !== value.heading.unit?.symbol,
  );
  const own = value.role === "series" ? [isTwin ? value.heading.text : value.heading.title] : [];
  return ({ cells }) => {
    const joined = (among: TrendColumn[] = [], more: string[] = []) =>
      [...among.map(({ index }) => textOfCell(cells[index])), ...more].filter(Boolean).join(" ") || undefined;
    return {
      subject: joined(subjects),
      set: joined(sets),
      name: joined(names, own),
      point: joined(points) ?? (own.length ? undefined : table.point),
    };
  };
}

/** The series that one column holds. */
export function seriesOfColumn(
  { table, columns, timeCells }: { table: TrendTable; columns: TrendColumn[]; timeCells: TimeCell[] },
  value: TrendColumn,
  { times, skips, options }: { times: TimeReader; skips: Skips; options: TableOptions },
): TrendSeries[] {
  const judges = companionsOf(value, columns, "quality").map((column) => judgeOf(table, column, options.good));
  const [unitColumn] = companionsOf(value, columns, "unit");
  const labelOfRow = labelReader(table, columns, value);
  const labelColumns = columns.filter(({ role }) => ["subject", "set", "name", "point"].includes(role));
  const unitNamed = once((text: string) => ({ unit: unitOnTrend(text) }));
  function unitOf({ row, cells }: SheetRow, inCell: string | undefined): Unit | undefined {
    const text = inCell ?? (unitColumn && textOfCell(cells[unitColumn.index]));
    const { unit } = text ? unitNamed(text) : value.heading;
    if (unit !== undefined || !text || (options.unit && !inCell)) return unit ?? undefined;
    throw cellProblem(
      row,
      (!inCell && unitColumn) || value,
      `${quoted(text)} is no unit that is known. Mend it${inCell ? "" : ", or pass --unit"}.`,
    );
  }
  const byLabel = groupBy(table.rows.keys(), (index) =>
    labelColumns.map((column) => table.rows[index]?.cells[column.index]).join("\0"),
  );
  return [...byLabel.values()].flatMap((indexes) => {
    const entries = indexes.map((index) => {
      const row = table.rows[index] as SheetRow;
      return {
        row,
        time: timeCells[index] as TimeCell,
        reading: judges.map((judge) => judge(row)).find(Boolean) ?? readValue(row, value, options),
      };
    });
    // A row with a time and no value still shows where the clocks went back.
    const timed = entries.filter(({ time, reading }) => typeof reading !== "string" || /\d/.test(time.text));
    const instants = times.instantsOf(timed.map(({ time }) => time));
    const label = {
      ...labelOfRow(entries[0]?.row as SheetRow),
      row: labelColumns.length ? (entries[0]?.row.row ?? 0) : table.headerRow,
    };
    const byUnit = new Map<string | undefined, TrendSeries>();
    for (const [index, { row, reading }] of timed.entries()) {
      if (typeof reading === "string") {
        skips.add(reading, row.row, value.heading.text);
        continue;
      }
      const unit = unitOf(row, reading.unit);
      const series = byUnit.get(unit?.symbol) ?? { ...label, unit, times: [], values: [], rows: [] };
      byUnit.set(unit?.symbol, series);
      series.times.push(instants[index] as number);
      series.values.push(reading.value);
      series.rows.push(row.row);
    }
    return [...byUnit.values()];
  });
}
