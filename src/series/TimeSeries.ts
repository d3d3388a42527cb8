import { InputError, type Json } from "../base/index.js";
import type { Reader } from "../building/index.js";
import {
  between,
  concatenated,
  type FileSeries,
  indexAt,
  merged,
  NO_READINGS,
  type Readings,
  readingsOf,
} from "../model/index.js";
import { converter, dimensionOf, parseUnit, type Unit } from "../standard/index.js";
import type { ChunkEntry, Entity, SeriesHead, SeriesName, StoredSeries } from "../store/index.js";
import type { Calendar } from "./Calendar.js";
import { type Interval, intervalsOf } from "./intervals.js";

export interface Reading {
  time: number;
  value: number | null;
  values: Json[];
}

export interface Span {
  from?: number | null;
  to?: number | null;
}

/** What a file says of a series. */
export interface StatedSeries {
  series: FileSeries;
  unit?: Unit;
}

function limitsOf({ from, to }: Span): [number, number] {
  if (from != null && to != null && from > to) throw new InputError("`from` is later than `to`.");
  return [from ?? -Infinity, to ?? Infinity];
}

/** A file's readings and added ones as one series; the added one wins an instant. */
export class TimeSeries {
  readonly unit: Unit | null;
  readonly set: string;
  readonly name: string;
  private readonly stated: StatedSeries | undefined;

  /** `repeat` tells apart two series of one name, as a measured and a predicted one. */
  constructor(
    private readonly reader: Reader,
    readonly subject: Entity,
    private readonly names: SeriesName,
    stated: StatedSeries | undefined,
    private readonly head: SeriesHead | undefined,
    private readonly repeat = 1,
  ) {
    [this.set, this.name] = [names.set, names.name];
    // A later export may measure something else under the same name; what was added stands.
    this.stated =
      head && (!stated?.series.count || dimensionOf(stated.unit) !== dimensionOf(head.unit)) ? undefined : stated;
    this.unit = (this.stated ? this.stated.unit : head?.unit) ?? null;
  }

  get id(): string {
    const part = (name: string) => name.replace(/[%/~]/g, (sign) => `%${sign.charCodeAt(0).toString(16)}`);
    return `${this.reader.idOf(this.subject)}/${part(this.set)}/${part(this.name)}${this.repeat > 1 ? `~${this.repeat}` : ""}`;
  }

  get dataOrigin(): string | null {
    return this.stated ? (this.stated.series.dataOrigin ?? null) : "MEASURED";
  }

  /** Whether anything has settled the unit yet. */
  get hasUnitFixed(): boolean {
    return Boolean(this.head || this.stated?.unit || this.stated?.series.count);
  }

  converterTo(unit: string | null | undefined): (value: number) => number {
    const target = unit == null ? this.unit : parseUnit(unit);
    return converter(this.hasUnitFixed ? this.unit : target, target);
  }

  private async fromFile(): Promise<Readings & { rows: Json[][] }> {
    const series = this.stated?.series;
    if (!series?.count) return { ...NO_READINGS, rows: [] };
    const { times, values } = await this.reader.blob(
      this.reader.revisionOf(this.subject.key),
      `readings ${series.index}`,
    );
    return {
      ...readingsOf(
        times,
        values.map(([first]) => (typeof first === "number" ? first : Number.NaN)),
      ),
      rows: values,
    };
  }

  private stored(): Promise<StoredSeries | undefined> | undefined {
    const loader = this.reader.loader("stored series", (names: readonly SeriesName[]) =>
      this.reader.reads.storedSeries(names),
    );
    return this.head && loader.load(this.names);
  }

  /** In the series' unit. With `enough`, it reads no more chunks than that many readings need. */
  private async added(from: number, to: number, enough = Infinity): Promise<Readings> {
    const stored = await this.stored();
    if (!stored) return NO_READINGS;
    const wanted: ChunkEntry[] = [];
    let [sure, end] = [0, to];
    for (const chunk of stored.chunks) {
      const [, first, last, count] = chunk;
      if (last < from || first >= end) continue;
      wanted.push(chunk);
      sure += first >= from ? count : 0;
      if (sure >= enough) end = Math.min(end, last + 1);
    }
    const loader = this.reader.loader(
      "chunks",
      (chunks: readonly { subject: string; id: string }[]) => this.reader.reads.chunks(chunks),
      false,
    );
    const chunks = await Promise.all(
      wanted.map(([id, , , count]) =>
        this.reader.derive(`chunk ${id}`, async () => [
          await loader.load({ subject: this.names.subject, id }),
          count * 16,
        ]),
      ),
    );
    const readings = between(withTail(stored.head, chunks), from, end);
    const convert = converter(stored.head.unit, this.unit);
    return stored.head.unit?.symbol === this.unit?.symbol
      ? readings
      : { ...readings, values: readings.values.map(convert) };
  }

  async count(span: Span = {}): Promise<number> {
    const [from, to] = limitsOf(span);
    const file = between(await this.fromFile(), from, to);
    const overlap = file.times.length
      ? await this.added(file.times[0] as number, (file.times.at(-1) as number) + 1)
      : NO_READINGS;
    const added =
      span.from == null && span.to == null ? (this.head?.count ?? 0) : (await this.added(from, to)).times.length;
    return added + merged(file, overlap).times.length - overlap.times.length;
  }

  async start(): Promise<number | null> {
    const start = Math.min((await this.fromFile()).times[0] ?? Infinity, this.head?.start ?? Infinity);
    return start === Infinity ? null : start;
  }

  async latest(unit?: string | null): Promise<Reading | null> {
    const convert = this.converterTo(unit);
    const file = await this.fromFile();
    const time = file.times.at(-1);
    if (this.head && this.head.end >= (time ?? -Infinity)) {
      return reading(this.head.end, [converter(this.head.unit, this.unit)(this.head.last)], convert);
    }
    return time === undefined ? null : reading(time, file.rows.at(-1) ?? [], convert);
  }

  /** The first `limit` of a span. */
  async readings(span: Span, limit: number, unit?: string | null): Promise<Reading[]> {
    const [convert, [from, to]] = [this.converterTo(unit), limitsOf(span)];
    const [file, added] = await Promise.all([this.fromFile(), this.added(from, to, limit)]);
    return Array.from(merged(between(file, from, to), added).times.subarray(0, limit), (time) => {
      const at = indexAt(added, time);
      return reading(
        time,
        added.times[at] === time ? [added.values[at] as number] : (file.rows[indexAt(file, time)] ?? []),
        convert,
      );
    });
  }

  async intervals(calendar: Calendar, span: Span, convert: (value: number) => number): Promise<Interval[]> {
    const [from, to] = limitsOf(span);
    const [file, start, latest] = await Promise.all([this.fromFile(), this.start(), this.latest()]);
    if (span.from != null && span.to != null) calendar.checkSpan(from, to);
    else if (start !== null && latest) calendar.checkSpan(Math.max(from, start), Math.min(to, latest.time + 1));
    const intervals = intervalsOf(merged(between(file, from, to), await this.added(from, to)), calendar, convert);
    this.reader.spend(intervals.length);
    return intervals;
  }
}

/** The readings of some chunks, in order, and then the tail's. */
const withTail = ({ tail }: SeriesHead, chunks: Readings[]): Readings =>
  concatenated([...chunks, readingsOf(tail.times, tail.values)]);

const reading = (time: number, values: Json[], convert: (value: number) => number): Reading => ({
  time,
  values,
  value: typeof values[0] === "number" ? convert(values[0]) : null,
});
