import { type EntityKey, groupBy } from "../../base/index.js";
import { type Reader, viewOfProject } from "../../building/index.js";
import type { EntityKind } from "../../model/index.js";
import { type EntityFilter, select, selectionOf } from "../../search/index.js";
import type { Project } from "../../store/index.js";
import { entityBatches } from "../entityBatches.js";

export const keysMatching = (reader: Reader, project: Project, filter: EntityFilter, kind?: EntityKind) =>
  select(reader, selectionOf(reader, filter), { kind }, project.revisions);

/** The places of one class, each with all models' locations for it. */
export async function placesOfClass(reader: Reader, project: Project, ifcClass: string): Promise<EntityKey[][]> {
  const places = await viewOfProject(reader, project).places();
  const keys = await keysMatching(reader, project, { classes: [ifcClass], distinct: true }, "Location");
  return keys.map((key) => places.copiesOf(key));
}

/** Groups those that different models hold under one GlobalId and class. */
export async function byGlobalId(reader: Reader, keys: readonly EntityKey[]): Promise<EntityKey[][]> {
  const identities = new Map<EntityKey, string>();
  const seen = new Set<string>();
  for await (const entities of entityBatches(reader, keys)) {
    for (const { key, globalId, ifcClass } of entities) {
      const inModel = `${reader.revisionOf(key).key} ${globalId}`;
      identities.set(key, globalId && !seen.has(inModel) ? `${globalId} ${ifcClass}` : String(key));
      seen.add(inModel);
    }
  }
  return [...groupBy(keys, (key) => identities.get(key)).values()];
}
