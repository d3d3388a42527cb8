import { append, type EntityKey, entityKeyOf, ordinalOf } from "../base/index.js";
import type { Revision } from "../store/index.js";
import { acrossRevisions, type ByKey } from "./byKey.js";
import type { Reader } from "./Reader.js";
import type { EntityCells } from "./record/index.js";

export type LinkColumn = "type" | "container" | "holder" | "parent" | "parts" | "ports" | "groups";

const NO_KEYS: readonly EntityKey[] = [];

function keysOfCell(revision: Revision, targets: EntityCells[LinkColumn] = -1): readonly EntityKey[] {
  if (typeof targets === "number") return targets < 0 ? NO_KEYS : [entityKeyOf(revision.key, targets)];
  return targets?.map((target) => entityKeyOf(revision.key, target)) ?? NO_KEYS;
}

/** The keys that a column leads to from an entity. */
export async function outgoing(reader: Reader, key: EntityKey, name: LinkColumn): Promise<readonly EntityKey[]> {
  const revision = reader.revisionOf(key);
  return keysOfCell(revision, (await reader.columns.get(revision, name))[ordinalOf(key)]);
}

const inverseOf = (reader: Reader, revision: Revision, name: LinkColumn) =>
  reader.cache.once(`inverse ${name} of ${revision.key}`, async () =>
    reader.cache.get(`inverse ${name} ${await reader.columns.stampOf(revision, [name])}`, async () => {
      const inverse = new Map<number, EntityKey[]>();
      const [column, { ordinals }] = await Promise.all([
        reader.columns.get(revision, name),
        reader.idOrderOf(revision),
      ]);
      for (const ordinal of ordinals) {
        const [targets = null, key] = [column[ordinal], entityKeyOf(revision.key, ordinal)];
        if (Array.isArray(targets)) for (const target of targets) append(inverse, target, key);
        else if (targets !== null && targets >= 0) append(inverse, targets, key);
      }
      return [inverse, column.length * 12 + inverse.size * 100];
    }),
  );

/** The entities whose column leads to this one, in order of id: a type's occurrences, a group's members. */
export async function incoming(reader: Reader, key: EntityKey, name: LinkColumn): Promise<readonly EntityKey[]> {
  return (await inverseOf(reader, reader.revisionOf(key), name)).get(ordinalOf(key)) ?? NO_KEYS;
}

/** `outgoing` and `incoming` for a walk, which cannot afford a promise for each step. */
export const outgoingIn = (reader: Reader, revisions: readonly Revision[], name: LinkColumn) =>
  acrossRevisions(revisions, async (revision) => {
    const column = await reader.columns.get(revision, name);
    return (ordinal) => keysOfCell(revision, column[ordinal]);
  });

export const incomingIn = (reader: Reader, revisions: readonly Revision[], name: LinkColumn) =>
  acrossRevisions(revisions, async (revision) => {
    const inverse = await inverseOf(reader, revision, name);
    return (ordinal) => inverse.get(ordinal) ?? NO_KEYS;
  });

/** The whole of a part, or the element of a port. */
export async function wholesIn(reader: Reader, revision: Revision): Promise<ByKey<EntityKey | undefined>> {
  const parentsOf = await outgoingIn(reader, [revision], "parent");
  return (key) => parentsOf(key)[0];
}
