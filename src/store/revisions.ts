import { DatabaseError, type RevisionKey } from "../base/index.js";
import { projectOf } from "../identity/index.js";
import { changeStore, countIn } from "./changeStore.js";
import type { Run } from "./connection/index.js";
import type { Database } from "./Database.js";
import { addEvent } from "./events.js";
import { currentRevision } from "./findRevisions.js";
import { secureLedgers, writeStoredIds } from "./ledgers.js";
import type { Revision, RevisionContent, RevisionOrigin } from "./records.js";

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
    before: Revision | undefined;
    ledger: string | undefined;
    source: Omit<RevisionOrigin, "number" | "importedAt">;
  },
): Promise<Revision | null> {
  const { modelId } = draft;
  return changeStore(database, async (run) => {
    const current = await currentRevision(run, modelId);
    if (current?.key !== change.before?.key) {
      await discard(run, [draft.key], "WRITING");
      return null;
    }
    const [number, at] = [(current?.number ?? 0) + 1, new Date().toISOString()];
    const revision = await publish(run, draft, { ...change.source, number, importedAt: at });
    await Promise.all([
      writeStoredIds(run, { modelId, ledger: change.ledger }),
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

export async function deleteModel(database: Database, modelId: string): Promise<boolean> {
  await secureLedgers(database, (id) => id === modelId);
  return changeStore(database, async (run) => {
    const [row] = await run<{ keys: RevisionKey[] }>("models/delete", { modelId });
    if (!row) return false;
    await discard(run, row.keys, "PUBLISHED");
    await addEvent(run, { kind: "DELETED", at: new Date().toISOString(), modelId });
    return true;
  });
}

/** Keeps each model's newest `keep` revisions. Returns how many were discarded. */
export async function prune(database: Database, keep: number, project?: string): Promise<number> {
  await secureLedgers(database, (id) => project === undefined || projectOf(id) === project);
  return changeStore(database, async (run) => {
    const rows = await run<{ key: RevisionKey }>("revisions/beyond", { keep, project: project ?? null });
    return discard(
      run,
      rows.map(({ key }) => key),
      "PUBLISHED",
    );
  });
}
