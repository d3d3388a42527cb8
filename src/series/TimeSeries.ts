import { Allowance, batchesOf, InputError, type Json, type PromiseOrValue } from "../base/index.js";
import type { Reader } from "../building/index.js";
import type { FileSeries, Readings, SeriesName } from "../model/index.js";
import { between, concatenated, indexAt, merged, NO_READINGS, readingsOf, sliceOf } from "../model/index.js";
import { converter, dimensionOf, parseUnit, type Unit, unitFor } from "../standard/index.js";
import type { AddedSeries, ChunkEntry, Entity, SeriesHead, StoredSeries } from "../store/index.js";
import type { Calendar } from "./Calendar.js";
import { type Interval, IntervalSummer } from "./intervals.js";
import { seriesIdOf } from "./seriesIds.js";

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

const WINDOW_CHUNKS = 16;
/** Each may begin an interval, and looking one up in a time zone is slow. */
const SUMMED_AT_ONCE = 512;
const CHUNKS_HELD = 2048;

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
    readonly names: SeriesName,
    stated: StatedSeries | undefined,
    readonly added: AddedSeries | undefined,
    private readonly repeat = 1,
  ) {
    [this.set, this.name] = [names.set, names.name];
    // A later export may measure something else under the same name; what was added stands.
    this.stated =
      added && (!stated?.series.count || dimensionOf(stated.unit) !== dimensionOf(added.unit)) ? undefined : stated;
    this.unit = unitFor(names.name, this.stated ? this.stated.unit : added?.unit) ?? null;
  }

  get id(): string {
    return seriesIdOf({ ...this.names, subject: this.reader.idOf(this.subject) }, this.repeat);
  }

  get dataOrigin(): string | null {
    return this.stated ? (this.stated.series.dataOrigin ?? null) : "MEASURED";
  }

  /** Whether anything has settled the unit yet. */
  get hasUnitFixed(): boolean {
    return Boolean(this.added || this.stated?.unit || this.stated?.series.count);
  }

  converterTo(unit: string | null | undefined): (value: number) => number {
    const target = unit == null ? this.unit : parseUnit(unit);
    return converter(this.hasUnitFixed ? this.unit : target, target);
  }

  /** The first instant that is not seen. A request about the past sees no later reading. */
  private get horizon(): number {
    return (this.reader.pastTime ?? Infinity) + 1;
  }

  private limitsOf({ from, to }: Span): [number, number] {
    if (from != null && to != null && from > to) throw new InputError("`from` is later than `to`.");
    return [Math.min(from ?? -Infinity, this.horizon), Math.min(to ?? Infinity, this.horizon)];
  }

  private async fromFile(): Promise<Readings & { rows: Json[][] }> {
    const series = this.stated?.series;
    if (!series?.count) return { ...NO_READINGS, rows: [] };
    const { times, values } = await this.reader.fileData(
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
    const loader = this.reader.cache.loader("stored series", (names: readonly SeriesName[]) =>
      this.reader.reads.storedSeries(names),
    );
    return this.added?.head && loader.load(this.names);
  }

  /** The chunks that a span touches. With `enough`, no more than that many readings need. */
  private async chunksIn(from: number, to: number, enough = Infinity): Promise<ChunkEntry[]> {
    const wanted: ChunkEntry[] = [];
    let sure = 0;
    for (const chunk of (await this.stored())?.chunks ?? []) {
      const [, first, last, count] = chunk;
      if (last < from || first >= to || sure >= enough) continue;
      wanted.push(chunk);
      sure += first >= from ? count : 0;
    }
    return wanted;
  }

  /**
   * Shows the added readings of a span, in the series' unit, a window at a time. Windows follow each other without a gap.
   * However many series a request goes through, it holds only so many readings at once.
   */
  private async eachWindow(
    from: number,
    to: number,
    visit: (added: Readings, from: number, to: number) => PromiseOrValue<unknown>,
    { enough = Infinity, isFiledOnly = false } = {},
  ): Promise<void> {
    const { reader } = this;
    const stored = await this.stored();

    const loader = reader.cache.loader(
      "chunks",
      (chunks: readonly { subject: string; id: string }[]) => reader.reads.chunks(chunks),
      false,
    );
    const load = ([id, , , count]: ChunkEntry) =>
      reader.cache.shared.get(`chunk ${id}`, async () => [
        await loader.load({ subject: this.names.subject, id }),
        count * 16,
      ]);
    const { unit = this.unit, unfiled = NO_READINGS } = this.added ?? {};
    const convert = converter(unit, this.unit);
    const isInUnit = unit?.symbol === this.unit?.symbol;
    const wanted = await this.chunksIn(from, to, enough);
    const windows = wanted.length ? [...batchesOf(wanted, WINDOW_CHUNKS)] : [[]];
    for (const [index, chunks] of windows.entries()) {
      const [start, end] = [index ? (chunks[0] as ChunkEntry)[1] : from, windows[index + 1]?.[0]?.[1] ?? to];
      await reader.cache
        .once("chunks held", () => new Allowance(CHUNKS_HELD))
        .run(chunks.length, async () => {
          const loaded = await Promise.all(chunks.map(load));
          await reader.budget.pace(loaded.reduce((sum, { times }) => sum + times.length, 0));
          const filed = stored ? between(withTail(stored.head, loaded), start, end) : NO_READINGS;
          const readings = isFiledOnly ? filed : merged(filed, between(unfiled, start, end));
          await visit(isInUnit ? readings : { ...readings, values: readings.values.map(convert) }, start, end);
        });
    }
  }

  async count(span: Span = {}): Promise<number> {
    const [from, to] = this.limitsOf(span);
    const file = between(await this.fromFile(), from, to);
    const head = this.added?.head;
    const isWhole = from === -Infinity && to === Infinity;
    // Of a whole series, only the instants that may be there twice need looking at.
    const others = merged(file, between(this.added?.unfiled ?? NO_READINGS, from, to));
    const [first = Infinity, last = -Infinity] = [others.times[0], others.times.at(-1)];
    if (!head || (isWhole && (first > head.end || last < head.start))) return others.times.length + (head?.count ?? 0);
    let count = others.times.length + (isWhole ? ((await this.stored())?.head.count ?? 0) : 0);
    await this.eachWindow(
      isWhole ? first : from,
      isWhole ? last + 1 : to,
      (filed, start, end) => {
        const counted = between(others, start, end);
        count += merged(counted, filed).times.length - counted.times.length - (isWhole ? filed.times.length : 0);
      },
      { isFiledOnly: true },
    );
    return count;
  }

  async start(): Promise<number | null> {
    const start = Math.min((await this.fromFile()).times[0] ?? Infinity, this.added?.start ?? Infinity);
    return start < this.horizon ? start : null;
  }

  async latest(unit?: string | null): Promise<Reading | null> {
    const convert = this.converterTo(unit);
    const file = await this.fromFile();
    const time = file.times.at(-1);
    const { added } = this;
    if (Math.max(time ?? -Infinity, added?.end ?? -Infinity) >= this.horizon) return this.lastBeforeHorizon(file, unit);
    if (added && added.end >= (time ?? -Infinity))
      return reading(added.end, [converter(added.unit, this.unit)(added.last)], convert);
    return time === undefined ? null : reading(time, file.rows.at(-1) ?? [], convert);
  }

  private async lastBeforeHorizon(file: Readings, unit?: string | null): Promise<Reading | null> {
    const { horizon } = this;
    const chunk = (await this.stored())?.chunks.findLast(([, first]) => first < horizon);
    let time = between(file, -Infinity, horizon).times.at(-1) ?? -Infinity;
    await this.eachWindow(chunk?.[1] ?? -Infinity, horizon, ({ times }) => {
      time = Math.max(time, times.at(-1) ?? -Infinity);
    });
    return time === -Infinity ? null : ((await this.readings({ from: time }, 1, unit))[0] ?? null);
  }

  /** The first `limit` of a span. */
  async readings(span: Span, limit: number, unit?: string | null): Promise<Reading[]> {
    const [convert, [from, to]] = [this.converterTo(unit), this.limitsOf(span)];
    const windows: Readings[] = [];
    const [file] = await Promise.all([
      this.fromFile(),
      this.eachWindow(from, to, (window) => windows.push(window), { enough: limit }),
    ]);
    const added = concatenated(windows);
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
    const [from, to] = this.limitsOf(span);
    const [file, start, latest] = await Promise.all([this.fromFile(), this.start(), this.latest()]);
    if (span.from != null && span.to != null) calendar.checkSpan(from, to);
    else if (start !== null && latest) calendar.checkSpan(Math.max(from, start), Math.min(to, latest.time + 1));
    const summer = new IntervalSummer(calendar);
    await this.eachWindow(from, to, async (added, first, end) => {
      const readings = merged(between(file, first, end), added);
      for (let at = 0; at < readings.times.length; at += SUMMED_AT_ONCE) {
        const pause = this.reader.budget.pauseIfDue();
        if (pause) await pause;
        summer.add(sliceOf(readings, at, at + SUMMED_AT_ONCE));
      }
    });
    const intervals = summer.intervals(convert);
    this.reader.budget.chargeObjects(intervals.length);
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
