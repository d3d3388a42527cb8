export const median = (values: number[]): number => percentile(values, 0.5);
export const percentile = (values: number[], share: number): number =>
  values.toSorted((a, b) => a - b)[Math.floor((values.length - 1) * share)] ?? Number.NaN;

/** In milliseconds. */
export async function timed(work: () => unknown): Promise<number> {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

/** Each round gets its number, to vary its arguments by. */
export async function timings(rounds: number, work: (round: number) => unknown): Promise<number[]> {
  const times: number[] = [];
  for (let round = 0; round < rounds; round++) times.push(await timed(() => work(round)));
  return times;
}

/** The median of the later half of the rounds; the first half warms up. */
export const typical = async (rounds: number, work: (round: number) => unknown): Promise<number> =>
  median((await timings(2 * rounds, work)).slice(rounds));

/** Requests a second, from some clients that each send the next as soon as they have an answer. */
export async function throughput(
  clients: number,
  seconds: number,
  work: (round: number) => Promise<unknown>,
): Promise<number> {
  let rounds = 0;
  const start = performance.now();
  await Promise.all(
    Array.from({ length: clients }, async () => {
      while (performance.now() - start < seconds * 1000) await work(rounds++);
    }),
  );
  return rounds / ((performance.now() - start) / 1000);
}

const figure = (value: number) => value.toLocaleString("en-US", { maximumSignificantDigits: 3 });
export const ms = (value: number): string => (value >= 1000 ? `${figure(value / 1000)} s` : `${figure(value)} ms`);
export const megabytes = (bytes: number): string => `${figure(bytes / 1e6)} MB`;
export const perSecond = (value: number): string => `${figure(value)}/s`;

export interface Target {
  atLeast?: number;
  atMost?: number;
}

/** Prints one row of the table. */
export function report(
  what: string,
  ours: string,
  beside = "",
  ratio?: number,
  { atLeast, atMost }: Target = {},
): void {
  const met = ratio !== undefined && ratio >= (atLeast ?? 0) && ratio <= (atMost ?? Infinity);
  const target =
    atLeast === undefined && atMost === undefined
      ? ""
      : `${atLeast === undefined ? `≤ ${atMost}` : `≥ ${atLeast}`}${met ? "" : " **missed**"}`;
  console.log(`| ${what} | ${ours} | ${beside} | ${ratio === undefined ? "" : `${figure(ratio)}×`} | ${target} |`);
}

export function heading(title: string): void {
  console.log(`\n### ${title}\n\n| What | Plenum | Beside | Ratio | Target |\n|---|---|---|---|---|`);
}

/** A figure counts only if both sides gave the same answer. */
export function checkAgreement(what: string, ours: unknown, theirs: unknown): void {
  const [a, b] = [JSON.stringify(ours), JSON.stringify(theirs)];
  if (a !== b) throw new Error(`The answers differ for ${what}:\n${a?.slice(0, 400)}\n${b?.slice(0, 400)}`);
}

/** Each side has one run to warm up, and then this many, of which the median counts. */
export const RUNS = 3;

export async function medianOfRuns(run: () => Promise<number> | number): Promise<number> {
  const times: number[] = [];
  for (let round = 0; round <= RUNS; round++) times.push(await run());
  return median(times.slice(1));
}
