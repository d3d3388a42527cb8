import { foldCase, InputError, isPresent, type Limits, once, quoted, unique } from "../../base/index.js";
import type { SheetValue, Worksheet } from "../../read/index.js";
import {
  columnLetters,
  csvRows,
  DELIMITERS,
  decodeText,
  encodingOf,
  isWorkbook,
  readWorkbook,
} from "../../read/index.js";
import { type ColumnRole, isColumnNamed, type TrendColumn } from "./columns.js";
import { findHeader, isTimeHint, textOfCell } from "./findHeader.js";
import { headingOf, strangeUnitIn, type TrendHeading, zoneOfHeading } from "./headings.js";
import { columnsOfTrend, type RoleOptions } from "./roles.js";
import { type Skip, Skips } from "./Skips.js";
import type { TableOptions, TrendSeries } from "./seriesOfTable.js";
import { seriesOfColumn, timeCellsOf, timeColumnOf, valueColumnsOf } from "./seriesOfTable.js";
import { tablesIn } from "./tables.js";
import type { TrendTable } from "./tableUnder.js";
import { type TimeOptions, TimeReader } from "./times.js";
import { decimalSignOf, isUsualPlaceholder } from "./values.js";

export interface TrendOptions extends TimeOptions, RoleOptions, TableOptions {
  encoding?: string;
  sheet?: string;
}

export interface ColumnReport {
  sheet?: string;
  column: string;
  heading: string;
  role: ColumnRole;
  unit?: string;
  why?: string;
}

export interface Trend {
  columns: ColumnReport[];
  series: TrendSeries[];
  skipped: Skip[];
  /** What was assumed. */
  notices: string[];
}

const SAMPLE_LENGTH = 2 ** 18;
const SAMPLE_LINES = 2500;

/** The delimiter is the one under which a header has times below it, and the most columns. */
function csvSheetOf(text: string): Worksheet {
  const rowsOf = (delimiter: string, sample?: string) =>
    csvRows(sample ?? text, delimiter, sample === undefined ? undefined : SAMPLE_LINES).map(({ line, cells }) => ({
      row: line,
      cells,
    }));
  const merits = DELIMITERS.map((delimiter) => {
    const rows = text.slice(0, SAMPLE_LENGTH).includes(delimiter)
      ? rowsOf(delimiter, text.slice(0, SAMPLE_LENGTH))
      : [];
    const found = findHeader(rows);
    return found ? (found.score >= 1 ? 1e6 : 0) + (rows[found.index]?.cells.length ?? 0) : 0;
  });
  const delimiter = DELIMITERS[merits.indexOf(Math.max(...merits))] as string;
  return { delimiter, rows: rowsOf(delimiter) };
}

/** A spreadsheet keeps a time as a fraction of a day, so 10:00 may come back as 09:59:59.999. */
const withWholeSeconds = (cell: SheetValue) =>
  typeof cell === "string" && /^\d{4}-\d\d-\d\dT[\d:]{8}\.(99[89]|00[12])$/.test(cell)
    ? new Date(Math.round(Date.parse(`${cell}Z`) / 1000) * 1000).toISOString().slice(0, 19)
    : cell;

async function sheetsOf(
  bytes: Buffer,
  { encoding: given, sheet }: TrendOptions,
  limits: Pick<Limits, "sheetBytes">,
  notices: string[],
): Promise<Worksheet[]> {
  if (!isWorkbook(bytes)) {
    const encoding = given ?? encodingOf(bytes);
    if (encoding === "windows-1252" && !given)
      notices.push("The file is not UTF-8, and is read as Windows-1252. For another code page, pass --encoding.");
    return [csvSheetOf(decodeText(bytes, encoding))];
  }
  const all = await readWorkbook(bytes, limits);
  const chosen = all.filter(({ name }) => foldCase(name ?? "") === foldCase(sheet ?? name ?? ""));
  if (!chosen.length)
    throw new InputError(
      `There is no sheet ${quoted(sheet ?? "")}. There are: ${all.map(({ name }) => name).join(", ")}.`,
    );
  return chosen.map(({ name, rows }) => ({
    name,
    rows: rows.map(({ row, cells }) => ({ row, cells: cells.map(withWholeSeconds) })),
  }));
}

function checkWidth({ rows, headings }: TrendTable): void {
  for (const { row, cells } of rows) {
    const surplus = cells.length > headings.length && cells.slice(headings.length).map(textOfCell).find(Boolean);
    if (surplus)
      throw new InputError(
        `Row ${row} has more cells than the header, starting with ${quoted(surplus)}. A number with a decimal comma needs quotes in a comma-separated file.`,
      );
  }
}

function readSheet({ name, rows, delimiter }: Worksheet, options: TrendOptions, trend: Trend, skips: Skips): void {
  const isAskedTime = (heading: TrendHeading, column: number) =>
    options.roles?.some(([each, role]) => ["time", "date"].includes(role) && isColumnNamed(each, heading, column));
  const tables = tablesIn(rows, skips, (heading, column) => isAskedTime(heading, column) || isTimeHint(heading)).map(
    (table) => {
      checkWidth(table);
      const columns = columnsOfTrend(table, options);
      const timeCellsIn = once((time: TrendColumn) => timeCellsOf(table, columns, time));
      const values = valueColumnsOf(columns);
      const timeCellsFor = (value: TrendColumn) => timeCellsIn(timeColumnOf(value, columns) ?? noTimeIn(table));
      return { table, columns, values, timeCellsFor };
    },
  );
  if (!tables.length && name)
    trend.notices.push(`The sheet ${quoted(name)} has no table with times, and is passed over.`);
  const decimal = options.decimal ?? decimalSignOf(tables, delimiter);
  const times = new TimeReader(
    tables.flatMap(({ values, timeCellsFor }) => unique(values.map(timeCellsFor)).flat()),
    options,
  );
  for (const { table, columns, values, timeCellsFor } of tables) {
    for (const { index, heading, role, why } of columns)
      trend.columns.push({
        sheet: name,
        column: columnLetters(index),
        heading: heading.text,
        role,
        unit: values.some((value) => value.index === index) ? heading.unit?.symbol : undefined,
        why,
      });
    for (const { heading } of columns.filter(({ role }) => role === "time")) {
      const strange = zoneOfHeading(heading.text) ? undefined : strangeUnitIn(heading);
      if (strange)
        trend.notices.push(`In the heading ${quoted(heading.text)}, ${quoted(strange)} is no time zone that is known.`);
    }
    for (const value of values) {
      const strange = options.unit ? undefined : strangeUnitIn(value.heading);
      if (strange)
        trend.notices.push(
          `In the heading ${quoted(value.heading.text)}, ${quoted(strange)} is no unit that is known, so its readings have none.`,
        );
      const found = seriesOfColumn({ table, columns, timeCells: timeCellsFor(value) }, value, {
        times,
        skips,
        options: { ...options, decimal },
      });
      const placeholder = found.map((series) => series.values.find(isUsualPlaceholder)).find(isPresent);
      if (placeholder)
        trend.notices.push(
          `The column ${quoted(value.heading.text)} holds ${placeholder}. If that stands for no reading, pass --missing=${placeholder}.`,
        );
      // Sheets that are alike but for their names are of different things.
      for (const series of found)
        trend.series.push(series.subject || series.name || series.point ? series : { ...series, point: name });
    }
  }
  if (times.sawLocalTime && !options.timeZone)
    trend.notices.push("Times with no offset are taken as UTC. If they are local, pass --time-zone.");
}

function noTimeIn({ headerRow }: TrendTable): never {
  throw new InputError(`Row ${headerRow}: no column holds times. Name one with --column HEADING=time.`);
}

/** Reads a control system's or a logger's export. What could mean two things is an error that names the row and the flag. */
export async function readTrend(
  bytes: Buffer,
  options: TrendOptions,
  limits: Pick<Limits, "sheetBytes">,
): Promise<Trend> {
  const [trend, skips]: [Trend, Skips] = [{ columns: [], series: [], skipped: [], notices: [] }, new Skips()];
  for (const sheet of await sheetsOf(bytes, options, limits, trend.notices)) {
    try {
      readSheet(sheet, options, trend, skips);
    } catch (error) {
      throw sheet.name && error instanceof InputError
        ? new InputError(`Sheet ${quoted(sheet.name)}: ${error.message}`)
        : error;
    }
  }
  if (!trend.columns.length)
    throw new InputError(
      "No header row was found. A table needs a column of times, beside a Value column or one column for each series.",
    );
  const unknown = options.roles?.find(
    ([name]) =>
      !trend.columns.some(({ column, heading }) => column === name || isColumnNamed(name, headingOf(heading), -1)),
  );
  if (unknown)
    throw new InputError(
      `No column is headed ${quoted(unknown[0])}. There are: ${trend.columns.map(({ heading }) => quoted(heading)).join(", ")}.`,
    );
  if (!trend.series.length) {
    const reasons = skips.all.length
      ? skips.all.map(({ row, why }) => `row ${row}: ${why}`)
      : trend.columns.filter(({ why }) => why).map(({ heading, why }) => `the column ${quoted(heading)} ${why}`);
    throw new InputError(
      `The file holds no readings below its header${reasons.length ? `: ${reasons.slice(0, 8).join("; ")}` : ""}.`,
    );
  }
  return { ...trend, skipped: skips.all, notices: unique(trend.notices) };
}
