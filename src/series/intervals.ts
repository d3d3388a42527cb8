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

/** Intervals with no number in them are left out. `convert` must be linear and rising, as a change of unit is. */
export function intervalsOf(
  { times, values }: Readings,
  calendar: Calendar,
  convert: (value: number) => number,
): Interval[] {
  const intervals: Interval[] = [];
  for (let i = 0; i < times.length; ) {
    const [start, end] = calendar.intervalAt(times[i] as number);
    let [count, min, max, sum, scaledSum, last] = [0, Infinity, -Infinity, 0, 0, 0];
    do {
      const value = values[i++] as number;
      if (Number.isNaN(value)) continue;
      count++;
      sum += value;
      scaledSum += value / SUM_SCALE;
      last = value;
      if (value < min) min = value;
      if (value > max) max = value;
    } while (i < times.length && (times[i] as number) < end);
    if (!count) continue;
    // An offset, as from °C to K, is in the sum once for each reading.
    const total = convert(sum) + (count - 1) * convert(0);
    intervals.push({
      start,
      count,
      min: convert(min),
      max: convert(max),
      mean: convert(meanOf(sum, scaledSum, count)),
      sum: total,
      last: convert(last),
    });
  }
  return intervals;
}
