import { append, type EntityKey, entityKeyOf } from "../base/index.js";
import type { Revision } from "../store/index.js";
import { globalIdsIn } from "./entityColumns.js";
import type { Reader } from "./Reader.js";

/** For each element that several models hold under one GlobalId and class: all its copies, lowest id first. */
export type SharedElements = ReadonlyMap<EntityKey, readonly EntityKey[]>;

/** By GlobalId and stated class. A GlobalId that a model repeats does not say which of the two is meant, and is left out. */
async function installedElements(reader: Reader, revision: Revision): Promise<[name: string, key: EntityKey][]> {
  const [globalIdOf, classes] = [await globalIdsIn(reader, revision), await reader.columns.stated(revision, "class")];
  const found = new Map<string, EntityKey>();
  const repeated = new Set<string>();
  for (const [ordinal, entry] of classes.entries()) {
    if (entry?.kind !== "Element" || entry.template || !globalIdOf(ordinal)) continue;
    const name = `${globalIdOf(ordinal)} ${entry.ifcClass}`;
    if (found.has(name)) repeated.add(name);
    found.set(name, entityKeyOf(revision.key, ordinal));
  }
  return [...found].filter(([name]) => !repeated.has(name));
}

export async function findSharedElements(reader: Reader, revisions: readonly Revision[]): Promise<SharedElements> {
  const copies = new Map<string, EntityKey[]>();
  for (const elements of await Promise.all(revisions.map((revision) => installedElements(reader, revision))))
    for (const [name, key] of elements) append(copies, name, key);
  const shared = new Map<EntityKey, EntityKey[]>();
  for (const keys of copies.values()) if (keys.length > 1) for (const key of keys) shared.set(key, keys);
  return shared;
}
