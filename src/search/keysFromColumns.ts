import { firstIndexWhere, keyOf, revisionKeyOf } from "../base/index.js";
import { acrossRevisions, type Reader } from "../building/index.js";
import type { Bounds } from "../model/index.js";
import { type BoundFilter, propertyNumbers, type Revision } from "../store/index.js";

/**
 * The two filters that a dashboard asks all day need no Cypher: classes alone, and classes with a range of one
 * property's numbers. Gives their keys in ascending order, and undefined for any other filter.
 */
export async function keysFromColumns(
  reader: Reader,
  revisions: Revision[],
  filter: BoundFilter,
): Promise<ArrayLike<number> | undefined> {
  if (filter.op === "classes") return keysOfClasses(reader, revisions, filter.values);
  const [classes, property, ...rest] = filter.op === "and" ? filter.of : [];
  if (classes?.op !== "classes" || property?.op !== "property" || rest.length || property.lists) return undefined;
  const { test, definitions } = property;
  if (test.is !== "range" || test.asWritten || Object.values(test.bounds).some((bound) => typeof bound === "string"))
    return undefined;
  // Reading all of a property's numbers pays only if it is asked about often.
  if (!reader.store.caches.isInDemand(`numbers ${definitions}`)) return undefined;
  const wanted = new Set(classes.values);
  const [inRange, isWanted] = await Promise.all([
    keysInRange(reader, definitions, test.bounds as Bounds<number>),
    acrossRevisions(revisions, async (revision) => {
      const column = await reader.blob(revision, "class");
      return (ordinal) => wanted.has(keyOf(revision.key, column[ordinal] as number));
    }),
  ]);
  return inRange
    .filter(isWanted)
    .sort()
    .filter((key, index, keys) => key !== keys[index - 1]);
}

async function keysOfClasses(reader: Reader, revisions: Revision[], classKeys: number[]): Promise<number[]> {
  const wanted = new Set(classKeys.map(revisionKeyOf));
  const ascending = revisions.filter(({ key }) => wanted.has(key)).sort((a, b) => a.key - b.key);
  const columns = await Promise.all(ascending.map((revision) => reader.blob(revision, "class")));
  const keys: number[] = [];
  ascending.forEach((revision, position) => {
    const base = keyOf(revision.key, 0);
    const passes: boolean[] = [];
    for (const key of classKeys) if (revisionKeyOf(key) === revision.key) passes[key - base] = true;
    columns[position]?.forEach((entry, ordinal) => {
      if (passes[entry]) keys.push(base + ordinal);
    });
  });
  return keys;
}

async function keysInRange(reader: Reader, definitions: number[], bounds: Bounds<number>): Promise<Float64Array> {
  const { keys, numbers } = await reader.derive(`numbers ${definitions}`, async () => {
    const found = await propertyNumbers(reader.store.database, definitions);
    const order = found.numbers
      .map((_, i) => i)
      .sort((a, b) => (found.numbers[a] as number) - (found.numbers[b] as number));
    const inOrder = (items: number[]) => Float64Array.from(order, (i) => items[i] as number);
    return [{ keys: inOrder(found.keys), numbers: inOrder(found.numbers) }, order.length * 16];
  });
  const { gt = -Infinity, gte = -Infinity, lt = Infinity, lte = Infinity } = bounds;
  const first = (test: (value: number) => boolean) =>
    firstIndexWhere(numbers.length, (i) => test(numbers[i] as number));
  return keys.subarray(
    first((value) => value > gt && value >= gte),
    first((value) => value >= lt || value > lte),
  );
}
