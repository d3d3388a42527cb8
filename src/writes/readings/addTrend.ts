import { batchesOf, groupBy, InputError, type Limits, quoted, totalCountOf } from "../../base/index.js";
import type { Reader } from "../../building/index.js";
import { type SeriesName, seriesTextOf } from "../../model/index.js";
import { isWorkbook } from "../../read/index.js";
import { subjectsIn, tiesOf } from "../../search/index.js";
import { readTrend, Skips, type Trend, type TrendOptions, type TrendSeries, trendUnit } from "../../series/index.js";
import { toSi } from "../../standard/index.js";
import type { Database, Project, SeriesRun } from "../../store/index.js";
import { runAside } from "../threads/index.js";
import { mistakeAt } from "./mistakes.js";
import type { Recorder, Recording } from "./Recorder.js";
import { recordingOf, runOf, type SeriesTarget } from "./targets.js";
import { type Destination, type LabelOptions, TrendSubjects } from "./trendSubjects.js";

export interface TrendImport extends Omit<TrendOptions, "subjectTexts">, LabelOptions {
  project?: string;
  skipUnknown?: boolean;
  duplicates?: "first" | "last";
  dryRun?: boolean;
}

export interface TrendTask {
  bytes: Uint8Array;
  options: TrendOptions;
  limits: Limits;
}

export interface TrendReport extends Omit<Trend, "series"> {
  added: number;
  /** A dry run lists the readings too. */
  series: (SeriesName & { unit?: string; count: number; readings?: { time: string; value: number }[] })[];
  unknown: string[];
}

/** A smaller CSV file is read sooner than a thread starts. */
const SMALL_BYTES = 2 ** 15;
const UNKNOWN_SHOWN = 200;

type Part = TrendSeries & Destination;

/** Leaves each instant of a series once. The same value twice is harmless, and two different ones are a doubt. */
function withoutRepeats(parts: Part[], choice: TrendImport["duplicates"], skips: Skips): Part[] {
  const [only] = parts;
  const isSteady = (step: number) =>
    only?.times.every((time, index) => !index || (time - (only.times[index - 1] as number)) * step > 0);
  if (parts.length === 1 && (isSteady(1) || isSteady(-1))) return parts;
  const all = parts.flatMap((part) =>
    part.times.map((time, index) => ({
      part,
      time,
      value: part.values[index] as number,
      row: part.rows[index] as number,
    })),
  );
  const kept = new Map<number, (typeof all)[0]>();
  for (const reading of all.sort((a, b) => a.row - b.row)) {
    const other = kept.get(reading.time);
    const isSame = other && toSi(other.value, other.part.unit) === toSi(reading.value, reading.part.unit);
    if (other && !isSame && !choice) {
      const rows = other.row === reading.row ? `Row ${other.row} gives` : `Rows ${other.row} and ${reading.row} give`;
      throw new InputError(
        `${rows} ${quoted(reading.part.target.name)} two values for ${new Date(reading.time).toISOString()}: ${other.value} and ${reading.value}. If they are of two series, name the column that tells them apart with --column HEADING=name. If the times are local, pass --time-zone. Else pass --duplicates first or --duplicates last.`,
      );
    }
    if (other)
      skips.add(isSame ? "the same reading again" : "another value for the same instant (--duplicates)", reading.row);
    if (!other || choice === "last") kept.set(reading.time, reading);
  }
  return [...groupBy(kept.values(), ({ part }) => part)].map(([part, readings]) => ({
    ...part,
    times: readings.map(({ time }) => time),
    values: readings.map(({ value }) => value),
  }));
}

function unknownSubjects(unknown: string[]): InputError {
  if (unknown.includes(""))
    return new InputError("The file does not say what its readings are of. Add a Subject column, or pass --subject.");
  const more = unknown.length > UNKNOWN_SHOWN ? ` and ${unknown.length - UNKNOWN_SHOWN} more` : "";
  return new InputError(
    `Nothing has such an id, GlobalId, tag, name or label, and no such point is tied: ${unknown.slice(0, UNKNOWN_SHOWN).map(quoted).join(", ")}${more}. Head a column as CMP-1.InputPower, add a Subject column, pass --subject, or leave them out with --skip-unknown.`,
  );
}

async function planOfTrend(
  reader: Reader,
  projects: Project[],
  trend: Trend,
  options: TrendImport,
): Promise<Recording<TrendReport>> {
  const [subjects, ties] = await Promise.all([
    subjectsIn(reader, projects, options),
    Promise.all(projects.map(({ id }) => tiesOf(reader, id))),
  ]);
  const allTies = ties.flatMap((each) => [...each.values()]);
  const tiesByPoint = groupBy(allTies, ({ point }) => point);
  const finder = new TrendSubjects(reader, subjects, tiesByPoint, trend.series, options);
  const givenUnit = options.unit === undefined ? undefined : trendUnit(options.unit);
  const [parts, unknown, skips]: [Part[], Set<string>, Skips] = [[], new Set(), new Skips()];
  for (const batch of batchesOf(trend.series, 500)) {
    await reader.budget.pace();
    const found = await Promise.all(
      batch.map((series) =>
        finder.find(series).catch((error) => Promise.reject(mistakeAt(`Row ${series.row}`, error, "BAD_USER_INPUT"))),
      ),
    );
    for (const [index, series] of batch.entries()) {
      const destination = found[index] as Destination | string;
      if (typeof destination === "string") {
        unknown.add(destination);
        skips.add("the subject is not known (--skip-unknown)", series.row, undefined, series.times.length);
      } else parts.push({ ...series, target: destination.target, unit: series.unit ?? destination.unit ?? givenUnit });
    }
  }
  if (unknown.size && (!options.skipUnknown || !parts.length)) throw unknownSubjects([...unknown]);
  const made: (readonly [SeriesTarget, SeriesRun])[] = [];
  const series: TrendReport["series"] = [];
  for (const alike of groupBy(parts, ({ target }) => seriesTextOf(target)).values()) {
    await reader.budget.pace();
    const [{ target }, distinct] = [alike[0] as Part, withoutRepeats(alike, options.duplicates, skips)];
    made.push([
      target,
      runOf(target, distinct, (error, { row }) => mistakeAt(`Row ${row}, ${target.name}`, error, "BAD_USER_INPUT")),
    ]);
    for (const { unit, times, values } of distinct) {
      const readings = options.dryRun
        ? times.map((time, index) => ({ time: new Date(time).toISOString(), value: values[index] as number }))
        : undefined;
      const { subject, set, name } = target;
      series.push({ subject, set, name, unit: unit?.symbol, count: times.length, readings });
    }
  }
  const added = options.dryRun ? 0 : totalCountOf(series);
  const report = { ...trend, series, added, skipped: [...trend.skipped, ...skips.all], unknown: [...unknown] };
  return recordingOf(options.dryRun ? [] : made, report);
}

/** Stores a whole export or nothing. With no project named, subjects are looked for in all that the caller has. */
export async function addTrend(
  reader: Reader,
  recorder: Recorder,
  database: Database,
  bytes: Buffer,
  options: TrendImport,
): Promise<TrendReport> {
  const projects = () => reader.projects().filter(({ id }) => id === (options.project ?? id));
  const { texts: subjectTexts } = await subjectsIn(reader, projects(), options);
  const task = { bytes, options: { ...options, subjectTexts }, limits: reader.limits };
  const trend =
    isWorkbook(bytes) || bytes.length > SMALL_BYTES
      ? await runAside<TrendTask, Trend>("readings/worker.js", database, reader.limits, task)
      : await readTrend(bytes, task.options, task.limits);
  await reader.refresh();
  return recorder.record(reader, () => planOfTrend(reader, projects(), trend, options));
}
