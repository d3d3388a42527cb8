import { firstIndexWhere } from "../base/index.js";

/** Times in milliseconds since 1970, ascending and each once. A value that is no number is NaN. */
export interface Readings {
  times: Float64Array;
  values: Float64Array;
}

export const readingsOf = (times: ArrayLike<number>, values: ArrayLike<number>): Readings => ({
  times: new Float64Array(times),
  values: new Float64Array(values),
});

export const NO_READINGS = readingsOf([], []);

/** Of two at one instant, the later in the list stands. */
export function sortedReadings(times: ArrayLike<number>, values: ArrayLike<number>): Readings {
  let inOrder = 1;
  while (inOrder < times.length && (times[inOrder] as number) > (times[inOrder - 1] as number)) inOrder++;
  if (inOrder >= times.length) return readingsOf(times, values);
  const byTime = new Map(Array.from(times, (time, i) => [time, values[i] as number]));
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

/** Later runs win an instant. */
export function mergedInOrder(runs: Readings[]): Readings {
  const filled = runs.filter(({ times }) => times.length);
  if (filled.length < 2) return filled[0] ?? NO_READINGS;
  const all = concatenated(filled);
  return sortedReadings(all.times, all.values);
}

export interface SeriesName {
  /** A lasting id. */
  subject: string;
  set: string;
  name: string;
}

/** Equal for one series, and for no two. */
export const seriesTextOf = ({ subject, set, name }: SeriesName): string => `${subject}\0${set}\0${name}`;
