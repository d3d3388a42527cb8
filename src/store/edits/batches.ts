import { gunzipSync, gzipSync } from "node:zlib";
import type { EditBatch } from "../../model/index.js";
import { fromStored, toStored } from "../blobs.js";
import type { Run } from "../connection/index.js";
import type { Database } from "../Database.js";
import type { Revision } from "../records.js";
import type { Project, Snapshot } from "../Snapshots.js";

// Edits are only ever appended, a batch to a node. What is in force follows from the batches in order.

const packBatch = (batch: EditBatch) => toStored(gzipSync(JSON.stringify(batch), { level: 1 }));

/** Those numbered above `after`, up to `last`. */
export async function readEditBatches(
  database: Database,
  project: string,
  after: number,
  last: number,
): Promise<EditBatch[]> {
  const rows = await database.read<{ bytes: string }>("edits/read", { project, after, last });
  if (rows.length !== last - after) throw new Error(`${project} lacks some of its edits ${after + 1} to ${last}.`);
  return rows.map(({ bytes }) => JSON.parse(gunzipSync(fromStored(bytes)).toString()));
}

export interface NextBatch {
  batch: EditBatch;
  /** Whether it bears on rooms or links. */
  isShaping: boolean;
  /** Each gets an event. */
  models: Pick<Revision, "modelId" | "number">[];
}

/** Undefined if the project has had another edit or import since it was as given. */
export async function addEditBatch(
  database: Database,
  project: Project,
  { batch, isShaping, models }: NextBatch,
): Promise<Pick<Snapshot, "version" | "lastEvent"> | undefined> {
  const [change] = await database.write<Pick<Snapshot, "version" | "lastEvent">>("edits/add", {
    project: project.id,
    number: (project.editVersion ?? 0) + 1,
    revisions: project.revisions.map(({ key }) => key).sort((a, b) => a - b),
    bytes: packBatch(batch),
    at: batch.at,
    isShaping,
    models: models.map(({ modelId, number }) => ({ modelId, number })),
  });
  return change;
}

export const restoreEditBatch = (run: Run, project: string, number: number, batch: EditBatch) =>
  run("edits/restore", { project, number, bytes: packBatch(batch) });
