import { append, foldCase } from "../../base/index.js";
import { projectOf } from "../../identity/index.js";
import { type SeriesName, seriesTextOf } from "../../model/index.js";
import type { ReadingBatch } from "./batches.js";
import type { SeriesHead } from "./series.js";
import { isUntied } from "./ties.js";

export interface LatestReading extends SeriesName, Pick<SeriesHead, "unit" | "end" | "last"> {
  batch: number;
}

/** The latest reading of each series that was added to a project. It takes heads and batches in any order. */
export class LatestReadings {
  /** By the series' name, as `foldCase` has it. Each list only grows, and its items are kept up to date. */
  readonly byName = new Map<string, LatestReading[]>();
  private readonly bySeries = new Map<string, LatestReading>();

  constructor(private readonly project: string) {}

  get bytes(): number {
    return 1000 + this.bySeries.size * 400;
  }

  takeBatch({ number, runs }: ReadingBatch): void {
    for (const run of runs) {
      const { times, values } = run.readings;
      if (projectOf(run.subject) === this.project)
        this.take(run, times.at(-1) as number, values.at(-1) as number, number);
    }
  }

  take(series: SeriesName & Pick<SeriesHead, "unit">, end: number, last: number, batch: number): void {
    const text = seriesTextOf(series);
    const known = this.bySeries.get(text);
    if (known) {
      if (end > known.end || (end === known.end && batch > known.batch)) Object.assign(known, { end, last, batch });
    } else if (!isUntied(series)) {
      const { subject, set, name, unit } = series;
      const latest = { subject, set, name, unit, end, last, batch };
      this.bySeries.set(text, latest);
      append(this.byName, foldCase(name), latest);
    }
  }
}
