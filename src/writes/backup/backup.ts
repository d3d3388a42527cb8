import { batchesOf } from "../../base/index.js";
import { replaceFile, type ZipEntry, zipOf } from "../../export/index.js";
import { type Readings, readingsOf, sliceOf } from "../../model/index.js";
import {
  chunksById,
  type Database,
  originOf,
  type ReadingBatch,
  type Revision,
  readBlobs,
  readEditBatches,
  readSource,
  type SeriesRun,
  type StoredSeries,
  storedSeries,
  unfiledBatchesIn,
} from "../../store/index.js";
import {
  BACKUP_FORMAT,
  EDITS,
  type EditsLine,
  MANIFEST,
  type Manifest,
  READINGS,
  type ReadingsLine,
  sourceEntry,
} from "./format.js";

type State = Omit<Manifest, "format" | "createdAt" | "revisions"> & { revisions: Revision[] };

/** Writes the store as it is at one moment. Writers wait only while the lists are read; what those name never changes. */
export async function backup(database: Database, path: string): Promise<Manifest> {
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
  const manifest: Manifest = { format: BACKUP_FORMAT, createdAt: new Date().toISOString(), ...state, revisions: [] };
  for (const revision of state.revisions) {
    manifest.revisions.push({
      modelId: revision.modelId,
      ...originOf(revision),
      ...(await readBlobs(database, revision.key, "renames")),
    });
  }
  const entries: ZipEntry[] = [
    [MANIFEST, [JSON.stringify(manifest)]],
    [READINGS, readingLines(database, series.values(), batches)],
    [EDITS, editLines(database, state.edited)],
  ];
  for (const [sha256, revision] of new Map(state.revisions.map((each) => [each.sha256, each])))
    entries.push([sourceEntry(sha256), readSource(database, revision)]);
  await replaceFile(path, zipOf(entries), 0o600);
  return manifest;
}

const readingsLine = ({ subject, set, name, unit, source }: Omit<SeriesRun, "readings">, { times, values }: Readings) =>
  `${JSON.stringify({ subject, set, name, unit, source, times: [...times], values: [...values] } satisfies ReadingsLine)}\n`;

const LINE_READINGS = 1024;

async function* readingLines(
  database: Database,
  all: Iterable<StoredSeries>,
  unfiled: ReadingBatch[],
): AsyncGenerator<string> {
  for (const { head, chunks } of all) {
    for (const batch of batchesOf(chunks, 100)) {
      for (const readings of await chunksById(
        database,
        batch.map(([id]) => id),
      ))
        yield readingsLine(head, readings);
    }
    if (head.tail.times.length) yield readingsLine(head, readingsOf(head.tail.times, head.tail.values));
  }
  for (const run of unfiled.flatMap(({ runs }) => runs)) {
    for (let at = 0; at < run.readings.times.length; at += LINE_READINGS)
      yield readingsLine(run, sliceOf(run.readings, at, at + LINE_READINGS));
  }
}

async function* editLines(database: Database, edited: Manifest["edited"] = []): AsyncGenerator<string> {
  for (const { id: project, editVersion } of edited) {
    for (let after = 0; after < editVersion; after += 100) {
      const batches = await readEditBatches(database, project, after, Math.min(after + 100, editVersion));
      for (const [index, batch] of batches.entries())
        yield `${JSON.stringify({ project, number: after + index + 1, batch } satisfies EditsLine)}\n`;
    }
  }
}
