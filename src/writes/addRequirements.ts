import type { Limits } from "../base/index.js";
import type { RequirementOutline } from "../model/index.js";
import { outlineOf, readIds } from "../requirements/index.js";
import { type Database, putRequirements } from "../store/index.js";

/** Stores an IDS file as a project's requirement set, once it is known to be sound. */
export async function addRequirements(
  database: Database,
  limits: Limits,
  { project, name, bytes }: { project: string; name: string; bytes: Buffer },
): Promise<RequirementOutline> {
  const outline = outlineOf(await readIds(bytes, limits));
  await putRequirements(
    database,
    { project, name, outline: JSON.stringify(outline), bytes: bytes.toString("base64") },
    limits.requirementSets,
  );
  return outline;
}
