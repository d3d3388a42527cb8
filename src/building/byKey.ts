import { type EntityKey, firstIndexWhere, keyRangeOf, revisionKeyOf } from "../base/index.js";
import type { Revision } from "../store/index.js";
import type { Reader } from "./Reader.js";

export type ByKey<Value> = (key: EntityKey) => Value;

/** Joins a look-up by ordinal for each revision into one by key. */
export function joinLookups<Value>(
  revisions: readonly Revision[],
  lookups: ((ordinal: number) => Value)[],
): ByKey<Value> {
  const byRevision = new Map(revisions.map(({ key }, position) => [key, lookups[position]]));
  // Keys mostly come in runs from one revision.
  let range = { first: 0, end: 0 };
  let lookup: ((ordinal: number) => Value) | undefined;
  return (key) => {
    if (key < range.first || key >= range.end) {
      range = keyRangeOf(revisionKeyOf(key));
      lookup = byRevision.get(revisionKeyOf(key));
    }
    return lookup?.((key - range.first) | 0) as Value;
  };
}

export const acrossRevisions = async <Value>(
  revisions: readonly Revision[],
  make: (revision: Revision) => Promise<(ordinal: number) => Value>,
): Promise<ByKey<Value>> => joinLookups(revisions, await Promise.all(revisions.map(make)));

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

/** Of some runs that each start at one of `firsts`, the one that holds an index. */
export const runHolding = (firsts: readonly number[], index: number): number =>
  firstIndexWhere(firsts.length, (run) => (firsts[run] as number) > index) - 1;
