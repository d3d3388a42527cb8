import { gunzipSync, gzipSync } from "node:zlib";
import {
  type Arrival,
  idPartOf,
  Ledger,
  ledgerFromText,
  ledgerToText,
  type Renames,
  tellingText,
} from "../identity/index.js";
import { fromStored, readBlobs, toStored } from "./blobs.js";
import { changeStore } from "./changeStore.js";
import type { Run } from "./connection/index.js";
import type { Database } from "./Database.js";
import { revisionsOfModels } from "./findRevisions.js";
import type { ClassEntry, Revision } from "./records.js";

/** What a store keeps of a model's ids, also once the model is deleted. Store format 1 wrote `renames` only. */
export interface StoredIds {
  modelId: string;
  /** From `packLedger`. */
  ledger?: string;
  /** The Renames of all the model's imports, as JSON. */
  renames?: string;
}

export const packLedger = (ledger: Ledger): string => toStored(gzipSync(ledgerToText(ledger), { level: 1 }));

export const writeStoredIds = (run: Run, { modelId, ledger, renames }: StoredIds) =>
  run("models/write-lasting-ids", { modelId, ledger: ledger ?? null, renames: renames ?? null });

async function readStoredIds(run: Run, modelId: string): Promise<StoredIds | undefined> {
  return (await run<{ ids: StoredIds }>("models/read-lasting-ids", { modelId }))[0]?.ids;
}

export async function readLedger(database: Database, modelId: string): Promise<Ledger> {
  const stored = await readStoredIds(database.write.bind(database), modelId);
  if (stored?.ledger) return ledgerFromText(gunzipSync(fromStored(stored.ledger)).toString());
  return ledgerFromRevisions(database, modelId, JSON.parse(stored?.renames ?? "{}"));
}

/** For a model that has not been imported since store format 1: its revisions are taken in, oldest first. */
async function ledgerFromRevisions(database: Database, modelId: string, renames: Renames): Promise<Ledger> {
  const ledger = new Ledger();
  const [current, ...earlier] = await revisionsOfModels(database, [modelId]);
  for (const revision of earlier.reverse()) await recordRevision(database, ledger, revision);
  // The renames also know of revisions that were pruned.
  for (const [name, id] of Object.entries(renames)) {
    const entry = ledger.reserve(id);
    if (!entry.globalIds.length && idPartOf(id) === id && !ledger.entriesFor(id).length) ledger.tie(id, entry);
    if (idPartOf(name) === name && !entry.globalIds.includes(name)) ledger.tie(name, entry);
  }
  if (current) await recordRevision(database, ledger, current);
  return ledger;
}

async function recordRevision(database: Database, ledger: Ledger, { key }: Revision): Promise<void> {
  const columns = await readBlobs(
    database,
    key,
    "id",
    "aliases",
    "classes",
    "class",
    "tag",
    "name",
    "parent",
    "container",
    "mark",
  );
  const globalIds = new Map(columns.aliases.map(([globalId, id]) => [id, globalId]));
  const arrivals = columns.id.map((id, ordinal): Arrival => {
    const { kind, ifcClass } = columns.classes[columns.class[ordinal] as number] as ClassEntry;
    const parent = columns.parent[ordinal] as number;
    return {
      globalId: globalIds.get(id) ?? id,
      kind,
      ifcClass,
      tag: tellingText(columns.tag[ordinal], "Tag"),
      name: tellingText(columns.name[ordinal], "Name"),
      mark: columns.mark[ordinal] as number,
      home: parent >= 0 ? parent : (columns.container[ordinal] as number),
    };
  });
  ledger.record(arrivals, columns.id);
}

/** Goes before revisions are dropped: a model with no ledger yet would forget its ids with them. */
export async function secureLedgers(database: Database, isAffected: (modelId: string) => boolean): Promise<void> {
  const lacking = await database.write<{ modelId: string }>("models/without-ledger");
  for (const { modelId } of lacking.filter((row) => isAffected(row.modelId))) {
    const ledger = packLedger(await readLedger(database, modelId));
    await changeStore(database, async (run) => {
      if (!(await readStoredIds(run, modelId))?.ledger) await writeStoredIds(run, { modelId, ledger });
    });
  }
}
