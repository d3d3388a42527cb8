import { between, concatenated, type Readings, readingsOf } from "../../model/index.js";
import { fromStored } from "../blocks.js";
import type { Run } from "../connection/index.js";
import { decodeChunk } from "./chunkBytes.js";
import { type ChunkEntry, type StoredSeries, seriesKeyOf } from "./series.js";
import { chunkRowOf, writeHeads } from "./writeSeries.js";

/** The readings of some chunks, in order. */
export async function readingsInChunks(run: Run, entries: readonly ChunkEntry[]): Promise<Readings[]> {
  if (!entries.length) return [];
  const rows = await run<{ id: string; bytes: string }>("series/chunks-by-id", { ids: entries.map(([id]) => id) });
  const bytesById = new Map(rows.map(({ id, bytes }) => [id, bytes]));
  return entries.map(([id]) => decodeChunk(fromStored(bytesById.get(id) as string)));
}

const outside = (readings: Readings, from: number, to: number) =>
  concatenated([between(readings, -Infinity, from), between(readings, to, Infinity)]);

/** Takes out the readings from `from` up to, not including, `to`, and the series with the last of them. Gives how many. */
export async function cutSeries(run: Run, { head, chunks }: StoredSeries, from: number, to: number): Promise<number> {
  const touched = chunks.filter(([, start, end]) => end >= from && start < to);
  const edges = touched.filter(([, start, end]) => start < from || end >= to);
  const rests = (await readingsInChunks(run, edges)).map((readings) => outside(readings, from, to));
  const untouched = chunks.filter(([, start, end]) => end < from || start >= to);
  const tail = outside(readingsOf(head.tail.times, head.tail.values), from, to);
  // The last untouched chunk may now hold the latest reading.
  const known = [...(await readingsInChunks(run, untouched.slice(-1))), ...rests, tail].filter(
    ({ times }) => times.length,
  );
  const [latest] = known.sort((a, b) => (b.times[0] as number) - (a.times[0] as number));
  const count = [...rests, tail].reduce(
    (sum, { times }) => sum + times.length,
    untouched.reduce((sum, [, , , size]) => sum + size, 0),
  );
  const left = latest && {
    ...head,
    count,
    start: Math.min(untouched[0]?.[1] ?? Infinity, ...known.map(({ times }) => times[0] as number)),
    end: latest.times.at(-1) as number,
    last: latest.values.at(-1) as number,
    tail: { times: [...tail.times], values: [...tail.values] },
  };
  await run("series/replace-chunks", {
    retired: touched.map(([id]) => id),
    chunks: rests.map((rest) => chunkRowOf(seriesKeyOf(head), rest)),
  });
  await writeHeads(run, [[head, left ?? null]]);
  return head.count - count;
}

/** Drops whole chunks from the start, as long as `kept` readings remain. */
export async function trimSeries(run: Run, stored: StoredSeries, kept: number): Promise<void> {
  let [left, to] = [stored.head.count, -Infinity];
  for (const [, , end, count] of stored.chunks) {
    left -= count;
    if (left >= kept) to = end + 1;
  }
  if (to > -Infinity) await cutSeries(run, stored, -Infinity, to);
}
