import { groupBy, isPresent } from "../../base/index.js";
import { seriesTextOf } from "../../model/index.js";
import { changeStore } from "../changeStore.js";
import type { Run } from "../connection/index.js";
import type { Database } from "../Database.js";
import { type NumberedRun, numberedRunsIn, readingsAfter } from "./addedSeries.js";
import { type LogState, type ReadingBatch, readBatches, type SeriesRun } from "./batches.js";
import { trimSeries } from "./cutSeries.js";
import { seriesKeyOf, storedSeries } from "./series.js";
import { isUntied } from "./ties.js";
import { lockSeries, writeSeries } from "./writeSeries.js";

const SERIES_PER_STEP = 1000;
const READINGS_PER_STEP = 200_000;

/** The runs by series, in steps that each fit a transaction. */
function* stepsOf(batches: readonly ReadingBatch[]): Generator<NumberedRun[][]> {
  let [step, size]: [NumberedRun[][], number] = [[], 0];
  for (const runs of groupBy(numberedRunsIn(batches), ({ run }) => seriesTextOf(run)).values()) {
    size += runs.reduce((sum, { run }) => sum + run.readings.times.length, 0);
    if (step.push(runs) < SERIES_PER_STEP && size < READINGS_PER_STEP) continue;
    yield step;
    [step, size] = [[], 0];
  }
  if (step.length) yield step;
}

const logStateIn = async (run: Run) => (await run<LogState>("store/state"))[0] as LogState;

/** A series knows its last batch, so any number of processes may file the same ones, also after a crash half way. */
async function fileStep(run: Run, step: NumberedRun[][], untiedReadings: number): Promise<void> {
  const firstRuns = step.map(([first]) => (first as NumberedRun).run);
  const olds = await lockSeries(run, firstRuns);
  // A series that was deleted has forgotten its last batch. But the log was filed before that.
  const { filed } = await logStateIn(run);
  const heads = await writeSeries(
    run,
    step.map((runs, index) => {
      const [names, old = null] = [firstRuns[index] as SeriesRun, olds[index]];
      const readings = readingsAfter(runs, Math.max(filed, old?.batch ?? 0));
      return { names, old, filing: { unit: names.unit, source: names.source, readings, batch: runs.at(-1)?.number } };
    }),
  );
  const overfull = heads.filter(isPresent).filter((head) => isUntied(head) && head.count > untiedReadings);
  for (const stored of (await storedSeries(run, overfull.map(seriesKeyOf))).values())
    await trimSeries(run, stored, untiedReadings);
}

/** Given all batches from the first that is not filed on. */
export async function fileBatches(
  database: Database,
  batches: readonly ReadingBatch[],
  untiedReadings: number,
): Promise<void> {
  if (!batches.length) return;
  for (const step of stepsOf(batches)) await database.transaction((run) => fileStep(run, step, untiedReadings));
  await database.write("readings/mark-filed", { last: batches.at(-1)?.number });
}

/** Within a transaction that holds the store's lock. */
export async function unfiledBatchesIn(run: Run): Promise<ReadingBatch[]> {
  const { filed, last } = await logStateIn(run);
  return readBatches(run, filed, last);
}

/** Changes series in place, with every batch filed and no new one coming. Undefined if `checked` is out of date. */
export function reshapeSeries<Outcome>(
  database: Database,
  checked: LogState,
  work: (run: Run) => Promise<Outcome>,
): Promise<{ outcome: Outcome } | undefined> {
  return changeStore(database, async (run) => {
    const [now] = await run<LogState & { founding: number }>("store/state");
    if (now?.epoch !== checked.epoch || now.founding > checked.last) return undefined;
    const batches = await unfiledBatchesIn(run);
    for (const step of stepsOf(batches)) await fileStep(run, step, Infinity);
    await run("readings/mark-filed", { last: now.last });
    const outcome = await work(run);
    await run("readings/new-epoch");
    return { outcome };
  });
}
