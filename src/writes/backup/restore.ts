import { open } from "node:fs/promises";
import { groupBy, InputError } from "../../base/index.js";
import type { Store } from "../../building/index.js";
import { mergedInOrder, readingsOf, seriesTextOf } from "../../model/index.js";
import type { BlockRow, Database, LoggedCommit, ModelEvent, Project, Run } from "../../store/index.js";
import {
  BlockWriter,
  changeStore,
  commitRowOf,
  deleteLabelled,
  finishJob,
  lockSeries,
  projectOfHead,
  writeSeries,
  writeStoredIds,
  writeTies,
  writeWebhook,
} from "../../store/index.js";
import type { Importer } from "../imports/index.js";
import { type Adoption, adoptBackup } from "../upgrade/index.js";
import { BLOCKS, COMMITS, contentsOfBackup, EVENTS, type Manifest, READINGS, type ReadingsLine } from "./format.js";
import { type Backup, isTodays, openBackup } from "./openBackup.js";

const [READING_LINES, LOG_LINES] = [200, 2000];

/** What a restore that was cut short may have left. */
const LABELS = [
  "Block",
  "Draft",
  "Commit",
  "CommitEntity",
  "ModelEvent",
  "LastingIds",
  "ReadingChunk",
  "Series",
  "Tie",
];

async function checkEmpty(run: Run): Promise<void> {
  const [row] = await run<{ lastEvent: number; heads: unknown[]; tokens: unknown[] }>("store/snapshot");
  if (row?.lastEvent || row?.heads.length || row?.tokens.length)
    throw new InputError(
      "This store has held models or tokens. Restore into an empty one, such as a new --data folder.",
    );
}

/** Each batch is a transaction of its own, so no history is too long to restore. */
async function inBatches<Item>(
  items: AsyncIterable<Item> | Iterable<Item>,
  size: number,
  write: (batch: Item[]) => Promise<unknown>,
  weigh: (item: Item) => number = () => 1,
) {
  let [batch, weight]: [Item[], number] = [[], 0];
  for await (const item of items) {
    batch.push(item);
    weight += weigh(item);
    if (weight < size) continue;
    await write(batch);
    [batch, weight] = [[], 0];
  }
  if (batch.length) await write(batch);
}

const restoreReadings = (database: Database, all: AsyncIterable<ReadingsLine>) =>
  inBatches(all, READING_LINES, (lines) =>
    database.transaction(async (run) => {
      const bySeries = [...groupBy(lines, seriesTextOf).values()];
      const firstLines = bySeries.map(([first]) => first as ReadingsLine);
      const olds = await lockSeries(run, firstLines);
      const filings = firstLines.map((names, index) => {
        const readings = mergedInOrder((bySeries[index] ?? []).map(({ times, values }) => readingsOf(times, values)));
        return { names, old: olds[index] ?? null, filing: { unit: names.unit, source: names.source, readings } };
      });
      await writeSeries(run, filings);
    }),
  );

/** Copies the blocks and the log as they are, reading no IFC, and gives the step that makes them visible. */
async function fill({ store: { database }, say }: Adoption, manifest: Manifest, { linesOf }: Backup) {
  const { heads, lastEvent, lastingIds } = manifest;
  say("Restoring the models");
  const blocks = new BlockWriter(database);
  for await (const row of linesOf<BlockRow>(BLOCKS)) await blocks.addRow(row);
  await blocks.finish();
  say("Restoring the history");
  const weigh = ({ commit, cells = "" }: LoggedCommit) => 1 + commit.keys.length / 4 + cells.length / 2000;
  const write = (log: LoggedCommit[]) => database.write("restore/commits", { rows: log.map(commitRowOf) });
  await inBatches(linesOf<LoggedCommit>(COMMITS), LOG_LINES, write, weigh);
  for (const ids of lastingIds) await writeStoredIds(database.write.bind(database), ids);
  const finish = (run: Run) => run("restore/finish", { heads, lastEvent });
  return { projects: heads.map((head) => projectOfHead(head)), events: linesOf<ModelEvent>(EVENTS), finish };
}

async function restoreAll(adoption: Adoption, backup: Backup): Promise<Project[]> {
  const [{ database }, { manifest }] = [adoption.store, backup];
  const filling = isTodays(manifest) ? fill(adoption, manifest, backup) : adoptBackup(adoption, manifest, backup);
  const { projects, events, finish } = await filling;
  // Each event keeps its number, so pollers keep their place.
  await inBatches(events, LOG_LINES, (some) => database.write("restore/events", { events: some }));
  await restoreReadings(database, backup.linesOf(READINGS));
  await inBatches(manifest.ties ?? [], LOG_LINES, (ties) => writeTies(database.write.bind(database), ties));
  await changeStore(database, async (run) => {
    await checkEmpty(run);
    await finish(run);
    for (const token of manifest.tokens) await run("tokens/create", { token });
    for (const webhook of manifest.webhooks ?? []) await writeWebhook(run, webhook);
    await run("readings/new-epoch");
    await finishJob(run, adoption.job.id);
  });
  return projects;
}

/** Nothing is visible until the last transaction, and the store refuses all else till then. One that fails can be run again. */
export async function restore(store: Store, importer: Importer, path: string, say: Adoption["say"]) {
  const file = await open(path);
  try {
    const backup = await openBackup(file.fd);
    await store.database.transaction(async (run) => {
      await checkEmpty(run);
      await run("restore/begin", { lastKey: isTodays(backup.manifest) ? backup.manifest.lastKey : 0 });
    });
    await deleteLabelled(store.database, LABELS);
    const { done } = await importer.queue.add("", (job) => restoreAll({ store, importer, job, say }, backup));
    const projects = await done;
    for (const { id } of projects) {
      say(`${id}: writing the graph`);
      await importer.updateGraph(id);
    }
    return contentsOfBackup(projects, backup.manifest.tokens);
  } finally {
    await file.close();
  }
}
