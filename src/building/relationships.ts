import { append, type EntityKey, keyBeside, ordinalOf } from "../base/index.js";
import { knownClassName, lineageOf } from "../standard/index.js";
import type { Reader } from "./Reader.js";

export interface Relationship {
  ifcClass: string;
  role: string;
  /** The other entity's. */
  key: EntityKey;
}

/** The entities that stand in another role of the same relationship, in file order. */
export async function relationshipsOf(
  reader: Reader,
  key: EntityKey,
  classes?: readonly string[] | null,
): Promise<Relationship[]> {
  const wanted = classes?.map(knownClassName);
  const revision = reader.revisionOf(key);
  const { roles, list } = await reader.fileData(revision, "relationships");
  const byEntity = await reader.cache.get(`${revision.fileKey} relationships by entity`, async () => {
    const index = new Map<number, number[]>();
    list.forEach((sides, position) => {
      for (const [, ...ordinals] of sides)
        for (const ordinal of ordinals) if (index.get(ordinal)?.at(-1) !== position) append(index, ordinal, position);
    });
    return [index, index.size * 120];
  });
  const own = ordinalOf(key);
  return (byEntity.get(own) ?? []).flatMap((position) => {
    const sides = list[position] ?? [];
    const [ifcClass = ""] = roles[sides[0]?.[0] ?? -1] ?? [];
    if (wanted && !wanted.some((name) => lineageOf(ifcClass, revision.version).has(name))) return [];
    // With two roles, the shorter list tells which one is ours.
    const shortest = sides.reduce((a, b) => (b.length < a.length ? b : a));
    const ours =
      sides.length === 2 && !shortest.includes(own, 1)
        ? sides.find((side) => side !== shortest)
        : [shortest, ...sides].find((side) => side.includes(own, 1));
    const others = sides.filter((side) => side !== ours);
    return others.flatMap(([role, ...ordinals]) =>
      ordinals.map((ordinal) => ({ ifcClass, role: roles[role]?.[1] ?? "", key: keyBeside(key, ordinal) })),
    );
  });
}
