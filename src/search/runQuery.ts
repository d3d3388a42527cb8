import {
  ascendingKeys,
  type ClassKey,
  classKeyOf,
  type EntityKey,
  entityKeyOf,
  type NodeKey,
  revisionKeyOf,
} from "../base/index.js";
import { acrossRevisions, type ByKey, type Reader } from "../building/index.js";
import type { BoundFilter, Revision } from "../store/index.js";
import type { BoundQuery } from "./bindFilter.js";
import { SortedNumbers, siBoundsOf } from "./SortedNumbers.js";

export const byKeys = (values: readonly EntityKey[]): BoundFilter => ({ op: "keys", values, rows: values.length });

type KeyTest = (key: EntityKey) => boolean;

/** A longer list of keys costs more to send to Neo4j than it saves there. */
const MAX_KEYS_SENT = 5000;

/**
 * What the files match, in ascending order. Classes and places need no Cypher, nor does a range of one property that is asked
 * for often. All else is one statement.
 */
export async function runQuery(
  reader: Reader,
  revisions: readonly Revision[],
  { classes, terms }: BoundQuery,
): Promise<EntityKey[]> {
  if (!classes.values.length) return [];
  const forCypher = terms.filter((term) => !isAtHand(term));
  const inRange = await keysInRange(reader, forCypher);
  if (forCypher.length && !inRange) {
    const tooLong = terms.filter((term) => isAtHand(term) && keyCountOf(term) > MAX_KEYS_SENT);
    const sent = terms.filter((term) => !tooLong.includes(term));
    const found = await reader.reads.matchingKeys(classes, sent);
    return tooLong.length
      ? found.filter(keyTest({ op: "and", of: tooLong }, await classKeysIn(reader, revisions)))
      : found;
  }
  const wanted = new Set(classes.values.map(revisionKeyOf));
  const searched = revisions.filter(({ key }) => wanted.has(key));
  const passes = keyTest({ op: "and", of: [classes, ...terms.filter(isAtHand)] }, await classKeysIn(reader, searched));
  const candidates = inRange ?? terms.find((term) => term.op === "keys")?.values;
  await reader.budget.pace(candidates?.length ?? searched.reduce((sum, { entityCount }) => sum + entityCount, 0));
  if (candidates) return ascendingKeys(candidates.filter(passes)).filter((key, index, keys) => key !== keys[index - 1]);
  const keys: EntityKey[] = [];
  for (const revision of searched.sort((a, b) => a.key - b.key)) {
    for (let ordinal = 0; ordinal < revision.entityCount; ordinal++)
      if (passes(entityKeyOf(revision.key, ordinal))) keys.push(entityKeyOf(revision.key, ordinal));
  }
  return keys;
}

const innerTermsOf = (term: BoundFilter): BoundFilter[] => ("of" in term ? [term.of].flat() : []);

const isAtHand = (term: BoundFilter): boolean =>
  "of" in term ? innerTermsOf(term).every(isAtHand) : term.op === "classes" || term.op === "keys";

const keyCountOf = (term: BoundFilter): number =>
  term.op === "keys" ? term.values.length : innerTermsOf(term).reduce((sum, inner) => sum + keyCountOf(inner), 0);

export const classKeysIn = (reader: Reader, revisions: readonly Revision[]): Promise<ByKey<ClassKey>> =>
  acrossRevisions(revisions, async (revision) => {
    const column = await reader.blob(revision, "class");
    return (ordinal) => classKeyOf(revision.key, column[ordinal] as number);
  });

/** Only for a term that is at hand. */
export function keyTest(term: BoundFilter, classOf: ByKey<ClassKey>): KeyTest {
  if (term.op === "classes" || term.op === "keys") {
    const wanted = new Set<NodeKey>(term.values);
    return term.op === "keys" ? (key) => wanted.has(key) : (key) => wanted.has(classOf(key));
  }
  const tests = innerTermsOf(term).map((inner) => keyTest(inner, classOf));
  if (term.op === "not") return (key) => !tests[0]?.(key);
  if (tests.length === 1) return tests[0] as KeyTest;
  return term.op === "and" ? (key) => tests.every((test) => test(key)) : (key) => tests.some((test) => test(key));
}

/** Undefined unless the terms are one range of numbers, on a property whose numbers are worth keeping in order. */
async function keysInRange(reader: Reader, terms: BoundFilter[]): Promise<EntityKey[] | undefined> {
  const [term] = terms;
  if (terms.length !== 1 || term?.op !== "property" || !term.seekable) return undefined;
  const [{ definitions }, bounds] = [term, siBoundsOf(term.test)];
  if (!bounds || !reader.isInDemand(`numbers ${definitions}`)) return undefined;
  const sorted = await reader.derive(`numbers ${definitions}`, async () => {
    const { keys, numbers } = await reader.reads.propertyNumbers(definitions);
    return [new SortedNumbers(keys, numbers), keys.length * 16];
  });
  return sorted.within(bounds);
}
