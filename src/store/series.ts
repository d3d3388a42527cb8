import { createHash, randomUUID } from "node:crypto";
import { batchesOf, compareText, groupBy } from "../base/index.js";
import { between, merged, NO_READINGS, type Readings, readingsOf, sliceOf } from "../model/index.js";
import type { Unit } from "../standard/index.js";
import { fromStored, toStored } from "./blobs.js";
import { decodeChunk, encodeChunk } from "./chunkBytes.js";
import type { Run } from "./connection/index.js";
import type { Database } from "./Database.js";

const CHUNK_READINGS = 1024;
/** The newest readings stay in the series' own node, so that a live feed seldom rewrites a chunk. */
const TAIL_READINGS = 32;

export interface SeriesName {
  /** A lasting id. */
  subject: string;
  set: string;
  name: string;
}

/** What `latest` and `count` need, in one small text. */
export interface SeriesHead extends SeriesName {
  unit: Unit | null;
  count: number;
  start: number;
  end: number;
  last: number;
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
      await database.budget?.pace();
    }
  }
  if (found.size < new Set(ids).size)
    throw new Error("Readings were swept while they were being read; raise PLENUM_SWEEP_GRACE_SECONDS.");
  return ids.map((id) => found.get(id) as Readings);
}

/** `prepare` is called under the series' lock with what is stored, and gives the readings in the series' unit. */
export interface SeriesWrite extends SeriesName {
  prepare(head: SeriesHead | null): { unit: Unit | null; readings: Readings };
}

interface Pending {
  key: string;
  head: SeriesHead;
  /** The tail and the new readings; what goes into chunks. */
  loose: Readings;
  /** Whether they all come after every chunk, and fill enough of one by themselves. */
  apart: boolean;
}

/** All or nothing. Each series may be named once. */
export function writeReadings(database: Database, writes: SeriesWrite[]): Promise<void> {
  const keyed = writes.map((write) => [seriesKeyOf(write), write] as const).sort(([a], [b]) => compareText(a, b));
  return database.transaction(async (run) => {
    const [row] = await run<{ heads: string[] }>("series/lock", {
      rows: keyed.map(([key, { subject }]) => [key, subject]),
    });
    const pending: Pending[] = [];
    const heads = keyed.map(([key, { subject, set, name, prepare }], i) => {
      const old: SeriesHead | null = JSON.parse(row?.heads[i] ?? "null");
      const { unit, readings } = prepare(old);
      const [first, last] = [readings.times[0] as number, readings.times.at(-1) as number];
      const tail = old ? readingsOf(old.tail.times, old.tail.values) : NO_READINGS;
      const loose = merged(tail, readings);
      const head: SeriesHead = {
        subject,
        set,
        name,
        unit,
        count: (old?.count ?? 0) - tail.times.length,
        start: Math.min(first, old?.start ?? first),
        end: Math.max(last, old?.end ?? last),
        last: old && old.end > last ? old.last : (readings.values.at(-1) as number),
        tail: { times: [], values: [] },
      };
      const afterChunks = !old || !head.count || first > old.end || first >= (tail.times[0] ?? Infinity);
      if (afterChunks && loose.times.length <= TAIL_READINGS) {
        head.tail = { times: [...loose.times], values: [...loose.values] };
        head.count += loose.times.length;
      } else
        pending.push({
          key,
          head,
          loose,
          apart: !head.count || (afterChunks && loose.times.length >= CHUNK_READINGS / 2),
        });
      return head;
    });
    if (pending.length) await mergeIntoChunks(run, pending);
    await run("series/write", { rows: keyed.map(([key], i) => [key, JSON.stringify(heads[i])]) });
  });
}

/** Rewrites only the chunks that new readings fall into, and corrects each head's count. */
async function mergeIntoChunks(run: Run, pending: Pending[]): Promise<void> {
  const spans = pending
    .filter(({ apart }) => !apart)
    .map(({ key, loose }) => ({ key, from: loose.times[0], to: loose.times.at(-1) }));
  type Row = { key: string; id: string; start: number; bytes: string };
  const stored = groupBy(spans.length ? await run<Row>("series/chunks-around", { spans }) : [], ({ key }) => key);
  const retired: string[] = [];
  const chunks: object[] = [];
  for (const { key, head, loose } of pending) {
    const rows = stored.get(key) ?? [];
    for (let i = 0; i < Math.max(rows.length, 1); i++) {
      const row = rows[i];
      const fresh = between(loose, row && i ? row.start : -Infinity, rows[i + 1]?.start ?? Infinity);
      if (!fresh.times.length) continue;
      const old = row ? decodeChunk(fromStored(row.bytes)) : NO_READINGS;
      const appended = old.times.length >= CHUNK_READINGS && (fresh.times[0] as number) > (old.times.at(-1) as number);
      const all = appended ? fresh : merged(old, fresh);
      if (row && !appended) retired.push(row.id);
      head.count += all.times.length - (appended ? 0 : old.times.length);
      // Equal halves leave room, so that late readings do not split a chunk each time.
      const size = Math.ceil(all.times.length / Math.ceil(all.times.length / CHUNK_READINGS));
      for (let at = 0; at < all.times.length; at += size) {
        const piece = sliceOf(all, at, at + size);
        chunks.push({
          id: randomUUID(),
          series: key,
          start: piece.times[0],
          end: piece.times.at(-1),
          count: piece.times.length,
          bytes: toStored(encodeChunk(piece)),
        });
      }
    }
  }
  await run("series/replace-chunks", { retired, chunks });
}
