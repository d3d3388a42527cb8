import { append, keyOf, ordinalOf, revisionKeyOf } from "../base/index.js";
import { byModel } from "../identity/index.js";
import type { EntityKind } from "../model/index.js";
import type { Revision } from "../store/index.js";
import type { Reader } from "./Reader.js";

export type LinkColumn = "type" | "container" | "holder" | "parent" | "parts" | "ports" | "groups";

/** The keys that a column leads to from an entity. */
export async function outgoing(reader: Reader, key: number, name: LinkColumn): Promise<number[]> {
  const targets = (await reader.blob(reader.revisionOf(key), name))[ordinalOf(key)] ?? [];
  return [targets]
    .flat()
    .filter((ordinal) => ordinal >= 0)
    .map((ordinal) => keyOf(revisionKeyOf(key), ordinal));
}

/** The keys of the entities whose column leads to this one, ascending: a type's occurrences, a group's members. */
export async function incoming(reader: Reader, key: number, name: LinkColumn): Promise<readonly number[]> {
  const revision = reader.revisionOf(key);
  const sources = await reader.derive(`${revision.key} inverse ${name}`, async () => {
    const inverse = new Map<number, number[]>();
    const column = await reader.blob(revision, name);
    column.forEach((targets, ordinal) => {
      if (Array.isArray(targets)) for (const target of targets) append(inverse, target, keyOf(revision.key, ordinal));
      else if (targets !== null && targets >= 0) append(inverse, targets, keyOf(revision.key, ordinal));
    });
    return [inverse, column.length * 12 + inverse.size * 100];
  });
  return sources.get(ordinalOf(key)) ?? [];
}

/** The revisions that some keys belong to. */
export function revisionsAmong(reader: Reader, keys: readonly number[]): Revision[] {
  const revisions = new Set<Revision>();
  let [first, end] = [0, 0];
  for (const key of keys) {
    if (key >= first && key < end) continue;
    revisions.add(reader.revisionOf(key));
    [first, end] = [keyOf(revisionKeyOf(key), 0), keyOf(revisionKeyOf(key) + 1, 0)];
  }
  return [...revisions];
}

export type ByKey<Value> = (key: number) => Value;

/** Joins a look-up by ordinal for each revision into one by key. */
export async function acrossRevisions<Value>(
  revisions: readonly Revision[],
  make: (revision: Revision) => Promise<(ordinal: number) => Value>,
): Promise<ByKey<Value>> {
  const lookups = new Map(
    await Promise.all(revisions.map(async (revision) => [revision.key, await make(revision)] as const)),
  );
  let [base, end, lookup] = [0, 0, undefined as ((ordinal: number) => Value) | undefined];
  return (key) => {
    if (key < base || key >= end) {
      const revision = revisionKeyOf(key);
      [base, end, lookup] = [keyOf(revision, 0), keyOf(revision + 1, 0), lookups.get(revision)];
    }
    return lookup?.((key - base) | 0) as Value;
  };
}

export function kindsIn(reader: Reader, revisions: readonly Revision[]): Promise<ByKey<EntityKind | undefined>> {
  return acrossRevisions(revisions, async (revision) => {
    const [classes, column] = await Promise.all([reader.blob(revision, "classes"), reader.blob(revision, "class")]);
    return (ordinal) => classes[column[ordinal] as number]?.kind;
  });
}

/** Orders keys as their entities' ids are ordered. */
export function inIdOrder(reader: Reader, keys: Iterable<number>): number[] {
  const sorted = Array.from(Float64Array.from(keys).sort());
  const revisions = revisionsAmong(reader, sorted);
  if (revisions.length < 2) return sorted;
  const ranks = new Map(revisions.sort(byModel).map(({ key }, rank) => [key, rank]));
  return sorted.sort((a, b) => (ranks.get(revisionKeyOf(a)) as number) - (ranks.get(revisionKeyOf(b)) as number));
}
