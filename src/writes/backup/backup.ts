import { batchesOf } from "../../base/index.js";
import { replaceFile, type ZipEntry, zipOf } from "../../export/index.js";
import {
  chunksById,
  type Database,
  originOf,
  type Revision,
  readBlobs,
  readEditBatches,
  readSource,
  type StoredSeries,
  storedSeries,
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
  const { state, series } = await database.transaction(async (run) => {
    await run("store/snapshot");
    await run("series/lock-all");
    const [row] = await run<{ keys: string[] }>("series/keys");
    return {
      state: (await run<State>("store/read-for-backup"))[0] as State,
      series: await storedSeries(run, row?.keys ?? []),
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
    [READINGS, readingLines(database, series.values())],
    [EDITS, editLines(database, state.edited)],
  ];
  for (const [sha256, revision] of new Map(state.revisions.map((each) => [each.sha256, each])))
    entries.push([sourceEntry(sha256), readSource(database, revision)]);
  await replaceFile(path, zipOf(entries), 0o600);
  return manifest;
}

async function* readingLines(database: Database, all: Iterable<StoredSeries>): AsyncGenerator<string> {
  for (const {
    head: { subject, set, name, unit, tail },
    chunks,
  } of all) {
    const line = (times: Iterable<number>, values: Iterable<number>) =>
      `${JSON.stringify({ subject, set, name, unit, times: [...times], values: [...values] } satisfies ReadingsLine)}\n`;
    for (const batch of batchesOf(chunks, 100)) {
      for (const { times, values } of await chunksById(
        database,
        batch.map(([id]) => id),
      ))
        yield line(times, values);
    }
    if (tail.times.length) yield line(tail.times, tail.values);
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
