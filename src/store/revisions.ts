import { DatabaseError, type RevisionKey } from "../base/index.js";
import { projectOf, type Renames } from "../identity/index.js";
import { changeStore, countIn } from "./changeStore.js";
import type { Database, Run } from "./Database.js";
import { addEvent } from "./events.js";
import type { Revision, RevisionContent, RevisionOrigin } from "./records.js";

export interface ModelState {
  current: Revision | null;
  /** The model's renames of all time. */
  renames: Renames;
}

export async function modelState(run: Run, modelId: string): Promise<ModelState> {
  const [row] = await run<{ current: Revision | null; renames: string | null }>("models/state", { modelId });
  return { current: row?.current ?? null, renames: JSON.parse(row?.renames ?? "{}") };
}

/** Newest first. */
export async function revisionsOfModels(database: Database, modelIds: readonly string[]): Promise<Revision[]> {
  return (await database.read<{ revision: Revision }>("revisions/of-models", { modelIds })).map(
    ({ revision }) => revision,
  );
}

export async function outdatedRevisions(database: Database, readerVersion: number): Promise<Revision[]> {
  return (await database.write<{ revision: Revision }>("revisions/outdated", { readerVersion })).map(
    ({ revision }) => revision,
  );
}

/** Gives the key to write under. The revision is swept if the job ends without publishing it. */
export async function beginRevision(database: Database, modelId: string, job: string): Promise<RevisionKey> {
  return ((await database.write<{ key: RevisionKey }>("revisions/begin", { modelId, job }))[0] as { key: RevisionKey })
    .key;
}

/** A revision that is written and not yet visible. */
export interface Draft {
  key: RevisionKey;
  modelId: string;
  content: RevisionContent;
}

const givenUp = () =>
  new DatabaseError(
    "DATABASE_UNAVAILABLE",
    "The import was given up for lost while it was out of touch with the database. The model is as it was.",
  );

/** It becomes current unless the model has one with a higher number. */
export async function publish(run: Run, { key, modelId, content }: Draft, origin: RevisionOrigin): Promise<Revision> {
  const [row] = await run<{ revision: Revision }>("revisions/publish", {
    key,
    project: projectOf(modelId),
    facts: { ...content, ...origin },
  });
  if (!row) throw givenUp();
  return row.revision;
}

export const writeRenames = (run: Run, modelId: string, renames: Renames) =>
  run("models/write-lasting-ids", { modelId, renames: JSON.stringify(renames) });

export async function finishJob(run: Run, id: string, revisionNumber?: number): Promise<void> {
  if (!countIn(await run("jobs/update", { jobs: [{ id, state: "SUCCEEDED", progress: 1, revisionNumber }] })))
    throw givenUp();
}

export const discard = async (run: Run, keys: RevisionKey[], state: "WRITING" | "PUBLISHED"): Promise<number> =>
  countIn(await run("revisions/discard", { keys, state }));

/** Moves the model's pointer in one transaction. Null if the model is no longer as `before` had it. */
export function publishNext(
  database: Database,
  draft: Draft,
  change: {
    job: string;
    before: Revision | null;
    renames: Renames;
    source: Omit<RevisionOrigin, "number" | "importedAt">;
  },
): Promise<Revision | null> {
  const { modelId } = draft;
  return changeStore(database, async (run) => {
    const { current } = await modelState(run, modelId);
    if (current?.key !== change.before?.key) {
      await discard(run, [draft.key], "WRITING");
      return null;
    }
    const [number, at] = [(current?.number ?? 0) + 1, new Date().toISOString()];
    const revision = await publish(run, draft, { ...change.source, number, importedAt: at });
    await Promise.all([
      writeRenames(run, modelId, change.renames),
      addEvent(run, { kind: "REVISED", at, modelId, revisionNumber: number }),
      finishJob(run, change.job, number),
    ]);
    return revision;
  });
}

/** Puts a revision that was derived again in the place of the old one, unless that is gone or already replaced. */
export function replaceRevision(
  database: Database,
  old: Revision,
  draft: Draft,
  origin: RevisionOrigin,
  job: string,
): Promise<void> {
  return changeStore(database, async (run) => {
    if (await discard(run, [old.key], "PUBLISHED")) await publish(run, draft, origin);
    await finishJob(run, job, old.number);
  });
}

export function deleteModel(database: Database, modelId: string): Promise<boolean> {
  return changeStore(database, async (run) => {
    const [row] = await run<{ keys: RevisionKey[] }>("models/delete", { modelId });
    if (!row) return false;
    await discard(run, row.keys, "PUBLISHED");
    await addEvent(run, { kind: "DELETED", at: new Date().toISOString(), modelId });
    return true;
  });
}

/** Keeps each model's newest `keep` revisions. Returns how many were discarded. */
export function prune(database: Database, keep: number, project?: string): Promise<number> {
  return changeStore(database, async (run) => {
    const rows = await run<{ key: RevisionKey }>("revisions/beyond", { keep, project: project ?? null });
    return discard(
      run,
      rows.map(({ key }) => key),
      "PUBLISHED",
    );
  });
}
