import { randomUUID } from "node:crypto";
import { Budget, compareText, groupBy } from "../../base/index.js";
import type { Readings, SeriesName } from "../../model/index.js";
import { between, merged, NO_READINGS, readingsOf, sliceOf } from "../../model/index.js";
import { fromStored, toStored } from "../blocks.js";
import type { Run } from "../connection/index.js";
import { decodeChunk, encodeChunk } from "./chunkBytes.js";
import { type SeriesHead, seriesKeyOf } from "./series.js";

const CHUNK_READINGS = 1024;
/** The newest readings stay in the series' own node, so that a live feed seldom rewrites a chunk. */
const TAIL_READINGS = 32;

/** What goes into a series, in its unit. */
export interface Filing extends Pick<SeriesHead, "unit" | "batch" | "source"> {
  readings: Readings;
}

interface Pending {
  key: string;
  head: SeriesHead;
  /** The tail and the new readings; what goes into chunks. */
  loose: Readings;
  /** Whether they all come after every chunk, and fill enough of one by themselves. */
  apart: boolean;
}

/** Gives what each holds, or null. Each series may be named once. */
export async function lockSeries(run: Run, names: readonly SeriesName[]): Promise<(SeriesHead | null)[]> {
  const keys = names.map(seriesKeyOf);
  const rows = names
    .map(({ subject }, index) => [keys[index] as string, subject] as const)
    .sort(([a], [b]) => compareText(a, b));
  const [row] = await run<{ heads: string[] }>("series/lock", { rows });
  const heads = new Map(rows.map(([key], index) => [key, row?.heads[index] ?? "null"]));
  return keys.map((key) => JSON.parse(heads.get(key) as string));
}

/** A series whose head is null is removed. */
export const writeHeads = (run: Run, heads: (readonly [name: SeriesName, head: SeriesHead | null])[]) =>
  run("series/write", { rows: heads.map(([name, head]) => [seriesKeyOf(name), head && JSON.stringify(head)]) });

export const chunkRowOf = (series: string, piece: Readings): object => ({
  id: randomUUID(),
  series,
  start: piece.times[0],
  end: piece.times.at(-1),
  count: piece.times.length,
  bytes: toStored(encodeChunk(piece)),
});

/** For series that are locked, each with the head that it had. Gives the new heads. */
export async function writeSeries(
  run: Run,
  writes: { names: SeriesName; old: SeriesHead | null; filing?: Filing }[],
): Promise<(SeriesHead | null)[]> {
  const pending: Pending[] = [];
  const heads = writes.map(({ names, old, filing }) => {
    if (!filing?.readings.times.length) return old;
    const [{ subject, set, name }, { unit, readings, batch = old?.batch }] = [names, filing];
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
      batch,
      source: old ? old.source : filing.source,
      tail: { times: [], values: [] },
    };
    const afterChunks = !old || !head.count || first > old.end || first >= (tail.times[0] ?? Infinity);
    if (afterChunks && loose.times.length <= TAIL_READINGS) {
      head.tail = { times: [...loose.times], values: [...loose.values] };
      head.count += loose.times.length;
    } else {
      const apart = !head.count || (afterChunks && loose.times.length >= CHUNK_READINGS / 2);
      pending.push({ key: seriesKeyOf(names), head, loose, apart });
    }
    return head;
  });
  if (pending.length) await mergeIntoChunks(run, pending);
  await writeHeads(
    run,
    writes.map(({ names }, index) => [names, heads[index] ?? null]),
  );
  return heads;
}

/** Rewrites only the chunks that new readings fall into, and corrects each head's count. */
async function mergeIntoChunks(run: Run, pending: Pending[]): Promise<void> {
  const spans = pending
    .filter(({ apart }) => !apart)
    .map(({ key, loose }) => ({ key, from: loose.times[0], to: loose.times.at(-1) }));
  type Row = { key: string; id: string; start: number; bytes: string };
  const stored = groupBy(spans.length ? await run<Row>("series/chunks-around", { spans }) : [], ({ key }) => key);
  const retired: string[] = [];
  const budget = new Budget();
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
        chunks.push(chunkRowOf(key, sliceOf(all, at, at + size)));
        const pause = budget.pauseIfDue();
        if (pause) await pause;
      }
    }
  }
  await run("series/replace-chunks", { retired, chunks });
}
