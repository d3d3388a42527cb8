import { createHash } from "node:crypto";
import { Budget, batchesOf, forEachPaced } from "../../base/index.js";
import type { Readings, SeriesName } from "../../model/index.js";
import type { Unit } from "../../standard/index.js";
import { fromStored } from "../blocks.js";
import type { Run } from "../connection/index.js";
import type { Database } from "../Database.js";
import { decodeChunk } from "./chunkBytes.js";

/** What `latest` and `count` need, in one small text. */
export interface SeriesHead extends SeriesName {
  unit: Unit | null;
  count: number;
  start: number;
  end: number;
  last: number;
  /** The last batch that was filed into it. */
  batch?: number;
  /** The line protocol's measurement that began it. */
  source?: string;
  /** Later than every chunk. */
  tail: { times: number[]; values: number[] };
}

/** A chunk is never changed, only replaced by one with a new id. */
export type ChunkEntry = [id: string, start: number, end: number, count: number];

export interface StoredSeries {
  head: SeriesHead;
  chunks: ChunkEntry[];
}

export const seriesKeyOf = ({ subject, set, name }: SeriesName): string =>
  createHash("sha256")
    .update(JSON.stringify([subject, set, name]))
    .digest("base64url")
    .slice(0, 24);

export async function seriesOfSubjects(database: Database, subjects: readonly string[]): Promise<SeriesHead[]> {
  const [row] = await database.read<{ heads: string[] }>("series/of-subjects", { subjects });
  return row?.heads.map((text) => JSON.parse(text)) ?? [];
}

export async function storedSeries(run: Run, keys: readonly string[]): Promise<Map<string, StoredSeries>> {
  const found = new Map<string, StoredSeries>();
  // A read can fall within a commit; the counts then disagree, and it is made again.
  for (let [wanted, attempt] = [keys, 1]; wanted.length; attempt++) {
    if (attempt > 20) throw new Error(`The chunks of the series ${wanted[0]} do not add up to its count.`);
    const rows = await run<{ key: string; head: string; chunks: ChunkEntry[] }>("series/chunks", { keys: wanted });
    for (const { key, head: text, chunks } of rows) {
      const head: SeriesHead = JSON.parse(text);
      if (chunks.reduce((sum, [, , , count]) => sum + count, head.tail.times.length) === head.count)
        found.set(key, { head, chunks });
    }
    wanted = rows.map(({ key }) => key).filter((key) => !found.has(key));
  }
  return found;
}

export async function chunksById(database: Database, ids: readonly string[]): Promise<Readings[]> {
  const found = new Map<string, Readings>();
  for (const batch of batchesOf(ids, 1000)) {
    for (const { id, bytes } of await database.read<{ id: string; bytes: string }>("series/chunks-by-id", {
      ids: batch,
    })) {
      found.set(id, decodeChunk(fromStored(bytes)));
      const pause = database.budget?.pauseIfDue();
      if (pause) await pause;
    }
  }
  if (found.size < new Set(ids).size)
    throw new Error("Readings were swept while they were being read; raise PLENUM_SWEEP_GRACE_SECONDS.");
  return ids.map((id) => found.get(id) as Readings);
}

export async function seriesWithPrefix(database: Database, prefix: string): Promise<SeriesHead[]> {
  const heads: SeriesHead[] = [];
  const rows = await database.read<{ head: string }>("series/with-prefix", { prefix });
  await forEachPaced(new Budget(), rows, ({ head }) => heads.push(JSON.parse(head)));
  return heads;
}
