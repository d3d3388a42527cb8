import { groupBy, unique } from "../../base/index.js";
import { mergedInOrder, type Readings, type SeriesName, seriesTextOf } from "../../model/index.js";
import type { ReadingBatch, SeriesRun } from "./batches.js";
import type { SeriesHead } from "./series.js";

/** A series with the batches that have not been filed into it yet. */
export interface AddedSeries extends SeriesName, Pick<SeriesHead, "unit" | "source" | "start" | "end" | "last"> {
  /** Undefined until its first batch is filed. */
  head: SeriesHead | undefined;
  unfiled: Readings;
}

export interface NumberedRun {
  number: number;
  run: SeriesRun;
}

export const numberedRunsIn = (
  batches: readonly ReadingBatch[],
  pick = (batch: ReadingBatch) => batch.runs,
): NumberedRun[] => batches.flatMap((batch) => pick(batch).map((run) => ({ number: batch.number, run })));

/** Of one series' runs, in the order of their batches, those that come after a batch. */
export const readingsAfter = (runs: readonly NumberedRun[], filed = 0): Readings =>
  mergedInOrder(runs.filter(({ number }) => number > filed).map(({ run }) => run.readings));

/** The heads must have been read after the batches, so that nothing falls between them. */
export function addedSeriesOf(heads: readonly SeriesHead[], runs: readonly NumberedRun[]): AddedSeries[] {
  const headOf = new Map(heads.map((head) => [seriesTextOf(head), head]));
  const runsOf = groupBy(runs, ({ run }) => seriesTextOf(run));
  return unique([...headOf.keys(), ...runsOf.keys()]).map((text) => {
    const [head, own = []] = [headOf.get(text), runsOf.get(text)];
    const { subject, set, name, unit, source } = head ?? (own[0] as NumberedRun).run;
    const unfiled = readingsAfter(own, head?.batch);
    const [first = Infinity, end = -Infinity] = [unfiled.times[0], unfiled.times.at(-1)];
    const latest = head && head.end > end ? head : { end, last: unfiled.values.at(-1) as number };
    const span = { start: Math.min(first, head?.start ?? Infinity), end: latest.end, last: latest.last };
    return { subject, set, name, unit, source, head, unfiled, ...span };
  });
}
