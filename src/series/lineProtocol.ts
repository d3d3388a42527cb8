// InfluxDB's line protocol: measurement[,tag=value…] field=value[,field=value…] [timestamp]

import { type Budget, InputError, quoted } from "../base/index.js";
import { stateIn } from "./stateWords.js";

/** The readings of one field, from the lines that share a measurement and tags. */
export interface LineSeries {
  /** The measurement and the tags, as they were written. */
  head: string;
  field: string;
  /** Where it first stands. */
  line: number;
  times: number[];
  values: number[];
}

/** How many digits a timestamp has beyond milliseconds. */
export const PRECISIONS = { ns: 6, us: 3, ms: 0, s: -3 };
export type Precision = keyof typeof PRECISIONS;

/** A backslash keeps the next sign from ending anything. */
const HEAD = /(?:[^\\ \n]+|\\[^\n])+/y;
const FIELD_KEY = /(?:[^\\ =,\n]+|\\[^\n])+/y;
const FIELD_VALUE = /"[^"\\]*(?:\\[\s\S][^"\\]*)*"|[^ ,\r\n]+/y;
const LINE_END = /(?: +-?\d+)?[ \t]*(?:\r?\n|\r?$)/y;
const NOTHING = /[ \t\r]*(?:#[^\n]*)?(?:\n|$)|[ \t]+/y;
const FLOAT = /^-?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?$/;
/** Nanoseconds fit 64 bits from 1677 to 2262. */
const LATEST_TIME = 9_223_372_036_854;
const LINES_AT_ONCE = 2000;

const unescaped = (text: string, signs: RegExp) => (text.includes("\\") ? text.replace(signs, "$1") : text);
const unescapedKey = (text: string) => unescaped(text, /\\([,= ])/g);

export function readHead(head: string): { measurement: string; tags: Map<string, string> } {
  const [measurement = "", ...pairs] = (`${head},`.match(/(?:[^\\,]|\\.)*,/g) ?? []).map((part) => part.slice(0, -1));
  if (!measurement) throw new InputError("the measurement is missing.");
  const tags = new Map<string, string>();
  for (const pair of pairs) {
    const [, key, value] = /^((?:[^\\=]|\\.)+)=((?:[^\\=]|\\.)+)$/.exec(pair) ?? [];
    if (!key || !value) throw new InputError(`the tag ${quoted(pair)} needs a key, one = and a value.`);
    if (tags.has(unescapedKey(key))) throw new InputError(`the tag ${quoted(key)} is there twice.`);
    tags.set(unescapedKey(key), unescapedKey(value));
  }
  return { measurement: unescaped(measurement, /\\([, ])/g), tags };
}

/** Undefined for a text that is no number and no state, which is valid and cannot be stored. */
function valueIn(text: string): number | undefined {
  if (FLOAT.test(text) && Number.isFinite(Number(text))) return Number(text);
  if (/^(-?\d+i|\d+u)$/.test(text)) {
    const [number, isUnsigned] = [BigInt(text.slice(0, -1)), text.endsWith("u")];
    if ((isUnsigned ? BigInt.asUintN(64, number) : BigInt.asIntN(64, number)) === number) return Number(number);
    throw new InputError(`${text} does not fit 64 bits.`);
  }
  if (/^(t|T|true|True|TRUE)$/.test(text)) return 1;
  if (/^(f|F|false|False|FALSE)$/.test(text)) return 0;
  if (!/^".*"$/s.test(text)) throw new InputError(`${quoted(text)} is no float, integer, boolean or text in quotes.`);
  const inner = text.slice(1, -1).trim();
  return FLOAT.test(inner) && Number.isFinite(Number(inner)) ? Number(inner) : stateIn(inner);
}

function timeIn(digits: string, precision: Precision): number {
  const extra = PRECISIONS[precision];
  const time = extra > 0 ? Number(digits.slice(0, -extra).replace(/^-$/, "")) : Number(digits) * 10 ** -extra;
  if (Math.abs(time) > LATEST_TIME)
    throw new InputError(`the timestamp ${digits} is out of range with the precision ${precision}.`);
  return time;
}

class LineReader {
  readonly series: LineSeries[] = [];
  /** The fields whose text was no reading. */
  readonly skipped = new Set<string>();
  count = 0;
  line = 1;
  private at = 0;
  private readonly byHead = new Map<string, Map<string, LineSeries>>();
  private readonly now = Date.now();

  constructor(
    private readonly text: string,
    private readonly precision: Precision,
  ) {}

  get ended(): boolean {
    return this.at >= this.text.length;
  }

  private take(token: RegExp): string | undefined {
    token.lastIndex = this.at;
    if (!token.test(this.text)) return undefined;
    const found = this.text.slice(this.at, token.lastIndex);
    this.at = token.lastIndex;
    return found;
  }

  private skip(sign: string): boolean {
    if (this.text[this.at] !== sign) return false;
    this.at++;
    return true;
  }

  private seriesFor(head: string, key: string): LineSeries {
    const fields = this.byHead.get(head) ?? new Map<string, LineSeries>();
    let series = fields.get(key);
    if (series) return series;
    series = { head, field: unescapedKey(key), line: this.line, times: [], values: [] };
    this.byHead.set(head, fields.set(key, series));
    this.series.push(series);
    return series;
  }

  readLine(): void {
    const nothing = this.take(NOTHING);
    if (nothing?.endsWith("\n")) this.line++;
    if (nothing) return;
    const head = this.take(HEAD);
    if (!head || !this.skip(" ")) throw new InputError("a field must follow the measurement, after a space.");
    while (this.skip(" "));
    const filled: LineSeries[] = [];
    let breaks = 1;
    do {
      const key = this.take(FIELD_KEY);
      const text = key && this.skip("=") && this.take(FIELD_VALUE);
      if (!key || !text)
        throw new InputError("a field needs a key, = and a value. A space in a name needs a backslash before it.");
      const value = valueIn(text);
      if (text[0] === '"') breaks += text.split("\n").length - 1;
      if (value === undefined) this.skipped.add(unescapedKey(key));
      else filled[filled.push(this.seriesFor(head, key)) - 1]?.values.push(value);
    } while (this.skip(","));
    const digits = this.take(LINE_END)?.trim();
    if (digits === undefined) throw new InputError("only a timestamp, a whole number, may follow the fields.");
    const time = digits ? timeIn(digits, this.precision) : this.now;
    for (const series of filled) series.times.push(time);
    this.count += filled.length;
    this.line += breaks;
  }
}

/** Stops once there are more than `most` readings. */
export async function readLines(
  text: string,
  precision: Precision,
  most: number,
  budget: Budget,
): Promise<Pick<LineReader, "series" | "skipped" | "count">> {
  const lines = new LineReader(text, precision);
  for (let count = 1; !lines.ended && lines.count <= most; count++) {
    try {
      lines.readLine();
    } catch (error) {
      throw error instanceof InputError ? new InputError(`Line ${lines.line}: ${error.message}`) : error;
    }
    if (count % LINES_AT_ONCE === 0) await budget.pace();
  }
  return lines;
}
