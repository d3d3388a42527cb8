import { open } from "node:fs/promises";
import { createInterface } from "node:readline";
import { Readable } from "node:stream";
import { text } from "node:stream/consumers";
import { groupBy, InputError } from "../../base/index.js";
import { mergedInOrder, readingsOf, seriesTextOf } from "../../model/index.js";
import { fileSource, type ZipItem, zipItems } from "../../read/index.js";
import {
  changeStore,
  type Database,
  type Draft,
  finishJob,
  lockSeries,
  originOf,
  publish,
  type Run,
  restoreEditBatch,
  restoreEvent,
  writeLink,
  writeRequirements,
  writeRuling,
  writeSeries,
  writeStoredIds,
  writeTies,
  writeWebhook,
} from "../../store/index.js";
import type { Importer } from "../imports/index.js";
import { spool } from "../threads/index.js";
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

type Entries = (name: string) => AsyncIterable<Buffer>;

const BATCH_LINES = 200;

async function checkEmpty(run: Run): Promise<void> {
  const [row] = await run<{ lastEvent: number; tokens: unknown[] }>("store/snapshot");
  if (row?.lastEvent || row?.tokens.length)
    throw new InputError(
      "This store has held models or tokens. Restore into an empty one, such as a new --data folder.",
    );
}

/** Reads the whole archive once, so that a damaged one is refused before anything is written. */
async function openBackup(fd: number): Promise<{ manifest: Manifest; entry: Entries }> {
  try {
    const items = new Map((await zipItems(fileSource(fd), Infinity)).map((item) => [item.name, item]));
    const entry = (name: string) => (items.get(name) as ZipItem).read();
    if (!items.has(MANIFEST)) throw new Error(`it holds no ${MANIFEST}`);
    const manifest: Manifest = JSON.parse(await text(entry(MANIFEST)));
    if (manifest.format > BACKUP_FORMAT)
      throw new InputError(
        `This backup has format ${manifest.format}, from a newer release of Plenum. Upgrade Plenum.`,
      );
    const sources = manifest.revisions.map(({ sha256 }) => sourceEntry(sha256));
    for (const name of new Set([READINGS, ...(manifest.edited?.length ? [EDITS] : []), ...sources])) {
      if (!items.has(name)) throw new Error(`it lacks ${name}`);
      for await (const _ of entry(name));
    }
    return { manifest, entry };
  } catch (error) {
    throw error instanceof InputError
      ? error
      : new InputError(`This is no whole Plenum backup: ${(error as Error).message}`);
  }
}

async function restoreReadings(database: Database, bytes: AsyncIterable<Buffer>): Promise<void> {
  const write = (lines: ReadingsLine[]) =>
    database.transaction(async (run) => {
      const bySeries = [...groupBy(lines, seriesTextOf).values()];
      const firstLines = bySeries.map(([first]) => first as ReadingsLine);
      const olds = await lockSeries(run, firstLines);
      await writeSeries(
        run,
        firstLines.map((names, index) => {
          const readings = mergedInOrder((bySeries[index] ?? []).map(({ times, values }) => readingsOf(times, values)));
          return { names, old: olds[index] ?? null, filing: { unit: names.unit, source: names.source, readings } };
        }),
      );
    });
  const lines: ReadingsLine[] = [];
  for await (const line of createInterface({ input: Readable.from(bytes) }))
    if (lines.push(JSON.parse(line)) === BATCH_LINES) await write(lines.splice(0));
  if (lines.length) await write(lines);
}

async function restoreEdits(run: Run, bytes: AsyncIterable<Buffer>): Promise<void> {
  for await (const line of createInterface({ input: Readable.from(bytes) })) {
    const { project, number, batch }: EditsLine = JSON.parse(line);
    await restoreEditBatch(run, project, number, batch);
  }
}

/** Derives every revision again from its source, and makes all visible in one transaction. One that fails can be run again. */
export async function restore(
  database: Database,
  importer: Importer,
  path: string,
  progress: (modelId: string, number: number) => void,
): Promise<Manifest> {
  const file = await open(path);
  try {
    const { manifest, entry } = await openBackup(file.fd);
    await checkEmpty(database.write.bind(database));
    const { done } = await importer.queue.add("", async (job) => {
      const drafts: Draft[] = [];
      for (const { modelId, number, sha256, renames } of manifest.revisions) {
        progress(modelId, number);
        const upload = await spool(entry(sourceEntry(sha256)));
        drafts.push(await importer.writeCopy(modelId, upload, job, renames).finally(() => upload.file.close()));
      }
      await restoreReadings(database, entry(READINGS));
      await changeStore(database, async (run, version) => {
        await checkEmpty(run);
        for (const [index, revision] of manifest.revisions.entries())
          await publish(run, drafts[index] as Draft, originOf(revision));
        for (const ids of manifest.lastingIds) await writeStoredIds(run, ids);
        for (const link of manifest.links) await writeLink(run, version, link);
        for (const ruling of manifest.rulings) await writeRuling(run, version, ruling);
        if (manifest.edited?.length) await restoreEdits(run, entry(EDITS));
        for (const set of manifest.requirements ?? []) await writeRequirements(run, version, set);
        for (const token of manifest.tokens) await run("tokens/create", { token });
        // Numbers have no gaps, so each event gets its own again and pollers keep their place.
        for (const event of manifest.events) await restoreEvent(run, event);
        await writeTies(run, manifest.ties ?? []);
        for (const webhook of manifest.webhooks ?? []) await writeWebhook(run, webhook);
        await run("readings/new-epoch");
        await finishJob(run, job.id);
      });
    });
    await done;
    return manifest;
  } finally {
    await file.close();
  }
}
