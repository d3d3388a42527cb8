import { type EntityKey, groupBy, keyBeside, ordinalOf } from "../base/index.js";
import type { Reader } from "./Reader.js";

/** The entities that IfcRelReferencedInSpatialStructure lists in some locations, with their parts. Systems are not among them. */
export async function referencedIn(reader: Reader, locations: readonly EntityKey[]): Promise<EntityKey[]> {
  const found = new Set<EntityKey>();
  for (const [revision, keys] of groupBy(locations, (key) => reader.revisionOf(key))) {
    const members = new Map(await reader.fileData(revision, "references"));
    for (const key of keys) for (const ordinal of members.get(ordinalOf(key)) ?? []) found.add(keyBeside(key, ordinal));
  }
  return [...found];
}
