import { InputError, quoted, searchText } from "../../base/index.js";
import { type CsvRow, csvRows, DELIMITERS } from "../../read/index.js";

/** One reading as the file spells it. */
export interface Entry {
  line: number;
  time: string;
  value: string;
  point: SeriesLabel;
}

/** What a reading is of. With no `subject`, `name` holds that too, as in `CMP-1.InputPower`. */
export interface SeriesLabel {
  /** Where it is first named. */
  line: number;
  subject?: string;
  set?: string;
  name?: string;
  unit?: string;
}

const HEADINGS = {
  time: /^(time|timestamp|datetime|dateandtime|ts|zeit|uhrzeit|zeitstempel|zeitpunkt|heure|tijd)(utc|local)?$|^(local|utc|sample|reading)time(stamp)?$/,
  date: /^(date|day|datum)$/,
  value: /^(value|reading|val|presentvalue|wert|messwert|valeur|waarde)$/,
  subject: /^(subject|id|globalid|guid|tag|element|equipment|asset|device|object|anlage|gerat)(id|name|tag)?$/,
  name: /^(series|property|point|datapoint|parameter|metric|variable|measurement|quantity|datenpunkt)(name)?$/,
  either: /^name$/,
  set: /^(set|pset|propertyset)(name)?$/,
  unit: /^(units?|uom|einheit|unite)$/,
  ignored: /^(status|quality|flags?|comments?|notes?|remarks?|description)$/,
};
type Role = keyof typeof HEADINGS;

/** `InputPower [kW]` and `InputPower (kW)`. */
function splitUnit(heading: string): [title: string, unit: string | undefined] {
  const [, title = heading, square, round] = /^(.*?)\s*(?:\[(.*)\]|\((.*)\))$/s.exec(heading) ?? [];
  return [title, (square ?? round)?.trim().replace(/^-$/, "") || undefined];
}

function roleOf(heading: string): Role | undefined {
  const title = searchText(splitUnit(heading)[0]).replace(/[^a-z\d]/g, "");
  return (Object.keys(HEADINGS) as Role[]).find((role) => HEADINGS[role].test(title));
}

const isHeader = ({ cells }: CsvRow) =>
  cells.filter(Boolean).length > 1 && cells.some((cell) => ["time", "date"].includes(roleOf(cell) ?? ""));
// A title block may have a line such as `Date;2026-07-01`, which is no header: headings are not dates or numbers.
const headerIn = (rows: CsvRow[]) =>
  rows.findIndex((row) => isHeader(row) && !row.cells.some((cell) => /^[\d\s.,:/TZ+-]+$/.test(cell)));

/** Finds the delimiter and the header, below any title, and reads one reading a row or one series a column. */
export function entriesOf(text: string): { entries: Entry[]; delimiter: string } {
  const widths = DELIMITERS.map((candidate) => {
    const rows = csvRows(text.slice(0, 2 ** 20), candidate, 100);
    return rows[headerIn(rows)]?.cells.length ?? 0;
  });
  const delimiter = DELIMITERS[widths.indexOf(Math.max(...widths))] as string;
  const rows = csvRows(text, delimiter);
  const header = rows[headerIn(rows)];
  if (!header)
    throw new InputError(
      "No header row was found. One column must be headed Time, Timestamp or Date, beside a Value column or one column for each series.",
    );
  const roles = header.cells.map(roleOf);
  const has = (role: Role) => roles.includes(role);
  // `Name` is the series beside a subject column, and the subject beside a series column.
  if (has("either"))
    roles[roles.indexOf("either")] =
      has("name") || (!has("subject") && !has("value")) ? (has("subject") ? "ignored" : "subject") : "name";
  const valueColumns = has("value")
    ? [roles.indexOf("value")]
    : header.cells.flatMap((heading, column) => (heading && !roles[column] ? [column] : []));

  const points = new Map<string, SeriesLabel>();
  const entries: Entry[] = [];
  for (const { line, cells } of rows.slice(rows.indexOf(header) + 1)) {
    // Joined exports repeat the header.
    if (cells.join() === header.cells.join() || (cells[0]?.startsWith("#") && roles[0] !== "subject")) continue;
    const surplus = cells.slice(header.cells.length).find(Boolean);
    if (surplus)
      throw new InputError(
        `Row ${line} has more cells than the header, starting with ${quoted(surplus)}. A number with a decimal comma needs quotes in a comma-separated file.`,
      );
    const cell = (role: Role) => cells[roles.indexOf(role)] || undefined;
    const time =
      has("date") && !/\d{4}/.test(cell("time")?.replace(/[.,]\d+$/, "") ?? "")
        ? `${cell("date") ?? ""} ${cell("time") ?? ""}`.trim()
        : (cell("time") ?? "");
    for (const column of valueColumns) {
      const [title, unit] = splitUnit(header.cells[column] as string);
      const point = {
        subject: cell("subject"),
        set: cell("set"),
        name: has("value") ? cell("name") : title,
        unit: cell("unit") ?? unit,
      };
      const key = JSON.stringify(point);
      if (!points.has(key)) points.set(key, { ...point, line: has("value") || has("subject") ? line : header.line });
      entries.push({ line, time, value: cells[column] ?? "", point: points.get(key) as SeriesLabel });
    }
  }
  return { entries, delimiter };
}
