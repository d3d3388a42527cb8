import {
  append,
  ascendingKeys,
  type EntityKey,
  entityKeyOf,
  indexInSorted,
  keyBeside,
  keyRangeOf,
  ordinalOf,
  revisionKeyOf,
} from "../base/index.js";
import { byModel, parseEntityId } from "../identity/index.js";
import type { Blobs, Entity, Revision } from "../store/index.js";
import type { Reader } from "./Reader.js";

export type LinkColumn = "type" | "container" | "holder" | "parent" | "parts" | "ports" | "groups";

const NO_KEYS: readonly EntityKey[] = [];

function keysAt(revision: Revision, column: Blobs[LinkColumn], ordinal: number): EntityKey[] {
  const targets = column[ordinal] ?? -1;
  if (typeof targets !== "number") return targets.map((target) => entityKeyOf(revision.key, target));
  return targets < 0 ? [] : [entityKeyOf(revision.key, targets)];
}

/** The keys that a column leads to from an entity. */
export async function outgoing(reader: Reader, key: EntityKey, name: LinkColumn): Promise<EntityKey[]> {
  const revision = reader.revisionOf(key);
  return keysAt(revision, await reader.blob(revision, name), ordinalOf(key));
}

const inverseOf = (reader: Reader, revision: Revision, name: LinkColumn) =>
  reader.derive(`${revision.key} inverse ${name}`, async () => {
    const inverse = new Map<number, EntityKey[]>();
    const column = await reader.blob(revision, name);
    column.forEach((targets, ordinal) => {
      if (Array.isArray(targets))
        for (const target of targets) append(inverse, target, entityKeyOf(revision.key, ordinal));
      else if (targets !== null && targets >= 0) append(inverse, targets, entityKeyOf(revision.key, ordinal));
    });
    return [inverse, column.length * 12 + inverse.size * 100];
  });

/** The keys of the entities whose column leads to this one, ascending: a type's occurrences, a group's members. */
export async function incoming(reader: Reader, key: EntityKey, name: LinkColumn): Promise<readonly EntityKey[]> {
  return (await inverseOf(reader, reader.revisionOf(key), name)).get(ordinalOf(key)) ?? NO_KEYS;
}

/** `outgoing` and `incoming` for a walk, which cannot afford a promise for each step. */
export const outgoingIn = (reader: Reader, revisions: readonly Revision[], name: LinkColumn) =>
  acrossRevisions<readonly EntityKey[]>(revisions, async (revision) => {
    const column = await reader.blob(revision, name);
    return (ordinal) => keysAt(revision, column, ordinal);
  });

export const incomingIn = (reader: Reader, revisions: readonly Revision[], name: LinkColumn) =>
  acrossRevisions(revisions, async (revision) => {
    const inverse = await inverseOf(reader, revision, name);
    return (ordinal) => inverse.get(ordinal) ?? NO_KEYS;
  });

/** The revisions that some keys belong to. */
export function revisionsAmong(reader: Reader, keys: readonly EntityKey[]): Revision[] {
  const revisions = new Set<Revision>();
  let range = { first: 0, end: 0 };
  for (const key of keys) {
    if (key >= range.first && key < range.end) continue;
    revisions.add(reader.revisionOf(key));
    range = keyRangeOf(revisionKeyOf(key));
  }
  return [...revisions];
}

export type ByKey<Value> = (key: EntityKey) => Value;

/** Joins a look-up by ordinal for each revision into one by key. */
export async function acrossRevisions<Value>(
  revisions: readonly Revision[],
  make: (revision: Revision) => Promise<(ordinal: number) => Value>,
): Promise<ByKey<Value>> {
  const lookups = new Map(
    await Promise.all(revisions.map(async (revision) => [revision.key, await make(revision)] as const)),
  );
  // Keys mostly come in runs from one revision.
  let range = { first: 0, end: 0 };
  let lookup: ((ordinal: number) => Value) | undefined;
  return (key) => {
    if (key < range.first || key >= range.end) {
      range = keyRangeOf(revisionKeyOf(key));
      lookup = lookups.get(revisionKeyOf(key));
    }
    return lookup?.((key - range.first) | 0) as Value;
  };
}

/** In order of id. */
export function* keysOfRevision({ key, entityCount }: Revision): Generator<EntityKey> {
  for (let ordinal = 0; ordinal < entityCount; ordinal++) yield entityKeyOf(key, ordinal);
}

/** The other way round from `keysByIdIn`. */
export const lastingIdsIn = (reader: Reader, revisions: readonly Revision[]): Promise<ByKey<string>> =>
  acrossRevisions(revisions, async (revision) => {
    const ids = await reader.blob(revision, "id");
    return (ordinal) => `${revision.modelId}/${ids[ordinal]}`;
  });

/** Orders keys as their entities' ids are ordered. */
export function inIdOrder(reader: Reader, keys: Iterable<EntityKey>): EntityKey[] {
  const sorted = ascendingKeys(keys);
  const revisions = revisionsAmong(reader, sorted);
  if (revisions.length < 2) return sorted;
  const ranks = new Map(revisions.sort(byModel).map(({ key }, rank) => [key, rank]));
  return sorted.sort((a, b) => (ranks.get(revisionKeyOf(a)) as number) - (ranks.get(revisionKeyOf(b)) as number));
}

/** From a lasting id to the key of the entity that has it in one of some revisions. */
export async function keysByIdIn(
  reader: Reader,
  revisions: readonly Revision[],
): Promise<(id: string) => EntityKey | undefined> {
  const columns = await Promise.all(revisions.map((revision) => reader.blob(revision, "id")));
  const byModelId = new Map(
    revisions.map(({ modelId, key }, position) => [modelId, { key, ids: columns[position] ?? [] }]),
  );
  return (id) => {
    const { modelId = "", localId = "" } = parseEntityId(id) ?? {};
    const model = byModelId.get(modelId);
    const ordinal = model ? indexInSorted(model.ids, localId) : -1;
    return model && ordinal >= 0 ? entityKeyOf(model.key, ordinal) : undefined;
  };
}

export const keysIn = (entity: Entity, ordinals: readonly number[] = []): EntityKey[] =>
  ordinals.map((ordinal) => keyBeside(entity.key, ordinal));
