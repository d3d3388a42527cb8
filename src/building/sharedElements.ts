import { append, type EntityKey, entityKeyOf } from "../base/index.js";
import { type AssetRecord, borrowedFields } from "../model/index.js";
import type { ClassEntry, Revision } from "../store/index.js";
import type { Reader } from "./Reader.js";

/** For each element that several models hold under one GlobalId and class: all its copies, lowest id first. */
export type SharedElements = ReadonlyMap<EntityKey, readonly EntityKey[]>;

/** By GlobalId and class. A GlobalId that a model repeats does not say which of the two is meant, and is left out. */
async function installedElements(reader: Reader, revision: Revision): Promise<[name: string, key: EntityKey][]> {
  const [ids, aliases, classes, column] = await Promise.all([
    reader.blob(revision, "id"),
    reader.blob(revision, "aliases"),
    reader.blob(revision, "classes"),
    reader.blob(revision, "class"),
  ]);
  const globalIds = new Map(aliases.map(([globalId, id]) => [id, globalId]));
  const found = new Map<string, EntityKey>();
  const repeated = new Set<string>();
  for (const [ordinal, id] of ids.entries()) {
    const { kind, template, ifcClass } = classes[column[ordinal] as number] as ClassEntry;
    const globalId = globalIds.get(id) ?? id;
    if (kind !== "Element" || template || !globalId) continue;
    const name = `${globalId} ${ifcClass}`;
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

/** By copy: the fields of its asset record that it has from another. */
export async function findBorrowedAssets(
  reader: Reader,
  shared: SharedElements,
): Promise<Map<EntityKey, Partial<AssetRecord>>> {
  const borrowed = new Map<EntityKey, Partial<AssetRecord>>();
  const records = shared.size ? await reader.reads.assets([...shared.keys()]) : borrowed;
  for (const [key, copies] of shared) {
    const fields = borrowedFields(
      records.get(key) ?? {},
      copies.flatMap((copy) => records.get(copy) ?? []),
    );
    if (Object.keys(fields).length) borrowed.set(key, fields);
  }
  return borrowed;
}
