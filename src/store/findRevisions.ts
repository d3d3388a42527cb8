import type { Run } from "./connection/index.js";
import type { Database } from "./Database.js";
import type { Revision } from "./records.js";

export async function currentRevision(run: Run, modelId: string): Promise<Revision | undefined> {
  return (await run<{ revision: Revision }>("models/current", { modelId }))[0]?.revision;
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

/** With those that were just pruned or deleted. The latest written come first. */
export async function readableRevisions(
  database: Database,
  modelIds: readonly string[],
  graceMs: number,
): Promise<Revision[]> {
  const rows = await database.read<{ revision: Revision }>("revisions/readable", { modelIds, grace: graceMs });
  return rows.map(({ revision }) => revision);
}
