import { append, type EntityKey, entityKeyOf, isPresent, unique } from "../base/index.js";
import { ASSET_FIELDS, type AssetField, type Scalar } from "../model/index.js";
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

/** The values of one field that are not as the entity's own file has them. */
export type Overrides = ReadonlyMap<EntityKey, Scalar>;

/** Each field that a copy lacks comes from the first copy that has it. One that is maintainable makes all so. */
export async function borrowedAssetFields(reader: Reader, shared: SharedElements): Promise<Map<AssetField, Overrides>> {
  if (!shared.size) return new Map();
  const records = await reader.reads.assets([...shared.keys()]);
  const elements = unique(shared.values());
  const borrowed = (field: AssetField) => {
    const overrides = new Map<EntityKey, Scalar>();
    const own = (key: EntityKey) => {
      const value = records.get(key)?.[field];
      return value === false ? undefined : value;
    };
    for (const copies of elements) {
      const value = copies.map(own).find(isPresent);
      if (value !== undefined) for (const key of copies) if (own(key) === undefined) overrides.set(key, value);
    }
    return overrides;
  };
  return new Map(ASSET_FIELDS.map((field) => [field, borrowed(field)]));
}
