import { batchesOf, InputError } from "../../base/index.js";
import { replaceFile, type ZipEntry, zipOf } from "../../export/index.js";
import { type Readings, readingsOf, sliceOf } from "../../model/index.js";
import {
  type BlockRow,
  type Commit,
  CommitLog,
  chunksById,
  type Database,
  type EventScope,
  type Head,
  listBlocks,
  projectOfHead,
  type ReadingBatch,
  readBlockRows,
  readEvents,
  type SeriesRun,
  type StoredSeries,
  storedSeries,
  unfiledBatchesIn,
} from "../../store/index.js";
import type { BackupContents, Manifest, ReadingsLine } from "./format.js";
import { BACKUP_FORMAT, BLOCKS, COMMITS, contentsOfBackup, EVENTS, MANIFEST, READINGS } from "./format.js";

type State = Omit<Manifest, "format" | "createdAt"> & { drafts: string[] };

const [BLOCK_BYTES_AT_ONCE, LOG_LINES_AT_ONCE] = [8 * 2 ** 20, 1000];

/** Writes the store as it is at one moment. Writers wait only while the lists are read; what those name never changes. */
export async function backup(database: Database, path: string): Promise<BackupContents> {
  const { state, series, batches } = await database.transaction(async (run) => {
    await run("store/snapshot");
    await run("series/lock-all");
    const [row] = await run<{ keys: string[] }>("series/keys");
    return {
      state: (await run<State>("store/read-for-backup"))[0] as State,
      series: await storedSeries(run, row?.keys ?? []),
      batches: await unfiledBatchesIn(run),
    };
  });
  const { drafts, ...lists } = state;
  const manifest: Manifest = { format: BACKUP_FORMAT, createdAt: new Date().toISOString(), ...lists };
  const entries: ZipEntry[] = [
    [MANIFEST, [JSON.stringify(manifest)]],
    [READINGS, readingLines(database, series.values(), batches)],
    [BLOCKS, blockLines(database, manifest.heads, drafts)],
    [COMMITS, commitLines(database, manifest.heads)],
    [EVENTS, eventLines(database, manifest.lastEvent)],
  ];
  await replaceFile(path, zipOf(entries), 0o600);
  const projects = manifest.heads.map((head) => projectOfHead(head));
  return contentsOfBackup(projects, manifest.tokens);
}

const asLines = (items: readonly object[]) => items.map((item) => `${JSON.stringify(item)}\n`).join("");

/** Those of drafts are left out. Any that a later commit has added do no harm, since nothing in the backup names them. */
async function* blockLines(database: Database, heads: Head[], drafts: string[]): AsyncGenerator<string> {
  let [names, bytes]: [string[], number] = [[], 0];
  const whole = (row: Omit<BlockRow, "length">) => ({
    ...row,
    parts: row.parts ?? undefined,
    length: row.bytes.length,
  });
  const read = async () => asLines((await readBlockRows(database, names)).map(whole));
  for (const { project } of heads) {
    for await (const { name, length } of listBlocks(database, project)) {
      if (drafts.some((prefix) => name.startsWith(prefix))) continue;
      names.push(name);
      bytes += length + 2000;
      if (bytes < BLOCK_BYTES_AT_ONCE) continue;
      yield await read();
      [names, bytes] = [[], 0];
    }
  }
  if (names.length) yield await read();
}

async function* commitLines(database: Database, heads: Head[]): AsyncGenerator<string> {
  for (const { project, commit } of heads) {
    const { number }: Commit = JSON.parse(commit);
    for (let first = 1; first <= number; first += LOG_LINES_AT_ONCE) {
      const last = Math.min(number, first + LOG_LINES_AT_ONCE - 1);
      const log = await new CommitLog(database, project).range(first, last);
      if (log.length <= last - first) throw new InputError(`${project} was erased during the backup. Make it again.`);
      yield asLines(log);
    }
  }
}

async function* eventLines(database: Database, last: number): AsyncGenerator<string> {
  const scope: EventScope = { projects: null, kinds: ["REVISED", "DELETED", "EDITED", "SETTLED"], last, until: null };
  for (let after = 0; after < last; ) {
    const events = await readEvents(database, scope, after, LOG_LINES_AT_ONCE);
    yield asLines(events);
    after = events.at(-1)?.number ?? last;
  }
}

const readingsLine = ({ subject, set, name, unit, source }: Omit<SeriesRun, "readings">, { times, values }: Readings) =>
  `${JSON.stringify({ subject, set, name, unit, source, times: [...times], values: [...values] } satisfies ReadingsLine)}\n`;

const LINE_READINGS = 1024;

async function* readingLines(database: Database, all: Iterable<StoredSeries>, unfiled: ReadingBatch[]) {
  for (const { head, chunks } of all) {
    const ids = chunks.map(([id]) => id);
    for (const batch of batchesOf(ids, 100))
      for (const readings of await chunksById(database, batch)) yield readingsLine(head, readings);
    if (head.tail.times.length) yield readingsLine(head, readingsOf(head.tail.times, head.tail.values));
  }
  for (const run of unfiled.flatMap(({ runs }) => runs)) {
    for (let at = 0; at < run.readings.times.length; at += LINE_READINGS)
      yield readingsLine(run, sliceOf(run.readings, at, at + LINE_READINGS));
  }
}
