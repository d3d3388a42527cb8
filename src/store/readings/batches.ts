import { setTimeout as sleep } from "node:timers/promises";
import { promisify } from "node:util";
import { deflateRaw, inflateRawSync } from "node:zlib";
import { groupBy, once } from "../../base/index.js";
import { concatenated, type Readings, type SeriesName, sliceOf } from "../../model/index.js";
import type { Unit } from "../../standard/index.js";
import { fromStored, toStored } from "../blocks.js";
import type { Run } from "../connection/index.js";
import type { Database } from "../Database.js";
import { bytesOfReadings, decodeChunk } from "./chunkBytes.js";
import type { SeriesHead } from "./series.js";

/** Where the log of readings stands. */
export interface LogState {
  /** The number of the last batch, and of the last that has been filed into the series. */
  last: number;
  filed: number;
  /** Rises whenever series change in another way than by a batch: by a deletion, a tie or a restore. */
  epoch: number;
}

/** A batch's readings for one series, in the series' unit. There is at least one. */
export interface SeriesRun extends SeriesName, Pick<SeriesHead, "unit" | "source"> {
  readings: Readings;
}

export class ReadingBatch {
  private index: Map<string, SeriesRun[]> | undefined;
  readonly size: number;

  constructor(
    readonly number: number,
    readonly runs: readonly SeriesRun[],
  ) {
    this.size = runs.reduce((sum, { readings }) => sum + readings.times.length, 0);
  }

  runsOf(subject: string): readonly SeriesRun[] {
    this.index ??= groupBy(this.runs, (run) => run.subject);
    return this.index.get(subject) ?? [];
  }
}

type RunName = [subject: string, set: string, name: string, unit: number, count: number, source: string | null];

const pack = async (bytes: Uint8Array) =>
  toStored(await promisify(deflateRaw)(bytes, { level: 1, chunkSize: 2 ** 17 }));

/** Undefined if the series are no longer as they were at `checked`. `founds` says that the batch begins a series. */
export async function appendBatch(
  database: Database,
  checked: LogState,
  runs: readonly SeriesRun[],
  founds: boolean,
): Promise<LogState | undefined> {
  const units: (Unit | null)[] = [];
  const indexOfUnit = once((text: string) => units.push(JSON.parse(text)) - 1);
  const indexOf = once((unit: Unit | null) => indexOfUnit(JSON.stringify(unit)));
  const named = runs.map(({ subject, set, name, unit, readings, source = null }): RunName => {
    return [subject, set, name, indexOf(unit), readings.times.length, source];
  });
  const [names, bytes] = await Promise.all([
    pack(Buffer.from(JSON.stringify([units, named]))),
    pack(bytesOfReadings(concatenated(runs.map(({ readings }) => readings)))),
  ]);
  return (await database.write<LogState>("readings/append", { ...checked, founds, names, bytes }))[0];
}

interface BatchRow {
  number: number;
  names: string;
  bytes: string;
}

function batchOfRow({ number, names, bytes }: BatchRow): ReadingBatch {
  const [units, named]: [(Unit | null)[], RunName[]] = JSON.parse(String(inflateRawSync(fromStored(names))));
  const all = decodeChunk(fromStored(bytes));
  let end = 0;
  const runs = named.map(([subject, set, name, unit, count, source]) => {
    end += count;
    const readings = sliceOf(all, end - count, end);
    return { subject, set, name, unit: units[unit] ?? null, source: source ?? undefined, readings };
  });
  return new ReadingBatch(number, runs);
}

/** Those after `after`, up to `last`. Of those that have been filed, some may be swept already. */
export async function readBatches(run: Run, after: number, last: number): Promise<ReadingBatch[]> {
  for (let attempt = 1; after < last; attempt++) {
    const rows = await run<BatchRow>("readings/batches", { after, last });
    const [state] = rows.length === last - after ? [] : await run<LogState>("store/state");
    const firstNeeded = Math.max(after, state?.filed ?? 0) + 1;
    if (rows.filter(({ number }) => number >= firstNeeded).length > last - firstNeeded) return rows.map(batchOfRow);
    // A read can fall within a commit, and see its number before its batch.
    if (attempt > 20) throw new Error(`The log of readings lacks a batch from ${firstNeeded} to ${last}.`);
    await sleep(attempt * 5);
  }
  return [];
}
