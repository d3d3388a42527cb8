import { firstIndexWhere } from "../base/index.js";

/** Times in milliseconds since 1970, ascending and each once. A value that is no number is NaN. */
export interface Readings {
  times: Float64Array;
  values: Float64Array;
}

export const readingsOf = (times: ArrayLike<number>, values: ArrayLike<number>): Readings => ({
  times: Float64Array.from(times),
  values: Float64Array.from(values),
});

export const NO_READINGS = readingsOf([], []);

/** Of two at one instant, the later in the list stands. */
export function sortedReadings(times: number[], values: number[]): Readings {
  if (times.every((time, i) => i === 0 || time > (times[i - 1] as number))) return readingsOf(times, values);
  const byTime = new Map(times.map((time, i) => [time, values[i] as number]));
  const sorted = Float64Array.from(byTime.keys()).sort();
  return { times: sorted, values: sorted.map((time) => byTime.get(time) as number) };
}

export const indexAt = ({ times }: Readings, time: number): number =>
  firstIndexWhere(times.length, (i) => (times[i] as number) >= time);

export const sliceOf = ({ times, values }: Readings, start: number, end?: number): Readings => ({
  times: times.subarray(start, end),
  values: values.subarray(start, end),
});

/** `from` is included, `to` is not. */
export const between = (readings: Readings, from: number, to: number): Readings =>
  sliceOf(readings, indexAt(readings, from), indexAt(readings, to));

/** Given runs that follow each other in time. */
export function concatenated(runs: Readings[]): Readings {
  const length = runs.reduce((sum, run) => sum + run.times.length, 0);
  const all = { times: new Float64Array(length), values: new Float64Array(length) };
  let at = 0;
  for (const { times, values } of runs) {
    all.times.set(times, at);
    all.values.set(values, at);
    at += times.length;
  }
  return all;
}

/** `newer` wins an instant. */
export function merged(older: Readings, newer: Readings): Readings {
  if (!older.times.length || !newer.times.length) return older.times.length ? older : newer;
  const length = older.times.length + newer.times.length;
  const all = { times: new Float64Array(length), values: new Float64Array(length) };
  let [i, j, count] = [0, 0, 0];
  for (; i + j < length; count++) {
    const [a, b] = [older.times[i] ?? Infinity, newer.times[j] ?? Infinity];
    all.times[count] = Math.min(a, b);
    all.values[count] = (b <= a ? newer.values[j] : older.values[i]) as number;
    if (a <= b) i++;
    if (b <= a) j++;
  }
  return sliceOf(all, 0, count);
}
