import { meanOf, SUM_SCALE } from "../base/index.js";
import type { Readings } from "../model/index.js";
import type { Calendar } from "./Calendar.js";

export interface Interval {
  start: number;
  count: number;
  min: number;
  max: number;
  mean: number;
  sum: number;
  last: number;
}

interface IntervalTotals extends Omit<Interval, "mean"> {
  end: number;
  scaledSum: number;
}

/** Sums readings up by interval, as they come in order of time. */
export class IntervalSummer {
  private readonly totals: IntervalTotals[] = [];

  constructor(private readonly calendar: Calendar) {}

  private totalsAt(time: number): IntervalTotals {
    const last = this.totals.at(-1);
    if (last && time < last.end) return last;
    const [start, end] = this.calendar.intervalAt(time);
    const totals = { start, end, count: 0, min: Infinity, max: -Infinity, sum: 0, scaledSum: 0, last: 0 };
    this.totals.push(totals);
    return totals;
  }

  add({ times, values }: Readings): void {
    for (let i = 0; i < times.length; ) {
      const totals = this.totalsAt(times[i] as number);
      let { count, min, max, sum, scaledSum, last } = totals;
      do {
        const value = values[i++] as number;
        if (Number.isNaN(value)) continue;
        count++;
        sum += value;
        scaledSum += value / SUM_SCALE;
        last = value;
        if (value < min) min = value;
        if (value > max) max = value;
      } while (i < times.length && (times[i] as number) < totals.end);
      Object.assign(totals, { count, min, max, sum, scaledSum, last });
    }
  }

  /** Those with no number in them are left out. `convert` must be linear and rising, as a change of unit is. */
  intervals(convert: (value: number) => number): Interval[] {
    return this.totals
      .filter(({ count }) => count)
      .map(({ start, count, min, max, sum, scaledSum, last }) => ({
        start,
        count,
        min: convert(min),
        max: convert(max),
        mean: convert(meanOf(sum, scaledSum, count)),
        // An offset, as from °C to K, is in the sum once for each reading.
        sum: convert(sum) + (count - 1) * convert(0),
        last: convert(last),
      }));
  }
}
