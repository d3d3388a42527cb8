// Blocks that are written ahead of their commit belong to a draft. If the commit never comes, the sweep deletes them.

import { DatabaseError, InputError, type RevisionKey } from "../base/index.js";
import { projectOf } from "../identity/index.js";
import { randomName } from "./blocks.js";
import { countIn } from "./changeStore.js";
import type { Run } from "./connection/index.js";
import type { Database } from "./Database.js";

export interface Draft {
  /** How the names of its blocks start. */
  prefix: string;
  /** Two keys that nothing else has: for a file, and for its model if that is new. */
  fileKey: RevisionKey;
  spareKey: RevisionKey;
}

export const newPrefixIn = (project: string): string => `${project}/${randomName()}`;

export const beingErased = (project: string) =>
  new InputError(`${project} is being erased. Try again once that is done.`, "CONFLICT");

export const givenUp = () =>
  new DatabaseError(
    "DATABASE_UNAVAILABLE",
    "The import was given up for lost while it was out of touch with the database. The model is as it was.",
  );

/** With a job, the draft is abandoned once that has ended. */
export async function beginDraft(database: Database, prefix: string, job: string | null = null): Promise<Draft> {
  const project = projectOf(prefix);
  const [row] = await database.write<{ key: RevisionKey }>("drafts/begin", { project, prefix, job });
  if (!row) throw beingErased(project);
  return { prefix, fileKey: row.key, spareKey: (row.key - 1) as RevisionKey };
}

/** Within the transaction of their commit. */
export async function publishDrafts(run: Run, prefixes: string[]): Promise<void> {
  if (prefixes.length && countIn(await run("drafts/publish", { prefixes })) < prefixes.length) throw givenUp();
}

/** Hands all blocks whose names start so to the sweep. */
export const discardBlocks = (run: Run, project: string, prefixes: string[]) =>
  run("drafts/discard", { project, prefixes });
