import {
  ascendingKeys,
  type ClassKey,
  classKeyOf,
  type EntityKey,
  entityKeyOf,
  type NodeKey,
  ordinalOf,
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
 * What the files match, in ascending order. Classes and places need no Cypher, nor does a range of a property that is asked
 * for often. All else is one statement.
 */
export async function runQuery(
  reader: Reader,
  revisions: readonly Revision[],
  query: BoundQuery,
): Promise<EntityKey[]> {
  const { classes } = query;
  if (!classes.values.length) return [];
  const terms = await Promise.all(query.terms.map((term) => rangeAsKeys(reader, term)));
  if (!terms.every(isAtHand)) {
    const tooLong = terms.filter((term) => isAtHand(term) && keyCountOf(term) > MAX_KEYS_SENT);
    const sent = terms.filter((term) => !tooLong.includes(term));
    const found = await reader.reads.matchingKeys(classes, sent);
    return tooLong.length
      ? found.filter(keyTest({ op: "and", of: tooLong }, await classKeysIn(reader, revisions)))
      : found;
  }
  const wanted = new Set(classes.values.map(revisionKeyOf));
  const searched = revisions.filter(({ key }) => wanted.has(key));
  const classOf = await classKeysIn(reader, searched);
  const [fewest] = terms.filter((term) => term.op === "keys").sort((a, b) => a.rows - b.rows);
  if (!fewest) {
    const keys = await keysOfClasses(reader, searched, classes.values);
    return terms.length ? keys.filter(keyTest({ op: "and", of: terms }, classOf)) : keys;
  }
  await reader.budget.pace(fewest.values.length);
  const passes = keyTest({ op: "and", of: [classes, ...terms.filter((term) => term !== fewest)] }, classOf);
  return ascendingKeys(fewest.values.filter(passes)).filter((key, index, keys) => key !== keys[index - 1]);
}

/** In ascending order. */
async function keysOfClasses(reader: Reader, revisions: Revision[], classes: ClassKey[]): Promise<EntityKey[]> {
  const keys: EntityKey[] = [];
  for (const revision of revisions.toSorted((a, b) => a.key - b.key)) {
    const [entries, column] = await Promise.all([reader.blob(revision, "classes"), reader.blob(revision, "class")]);
    await reader.budget.pace(column.length);
    const isWanted = new Uint8Array(entries.length);
    for (const key of classes) if (revisionKeyOf(key) === revision.key) isWanted[ordinalOf(key)] = 1;
    for (let ordinal = 0; ordinal < column.length; ordinal++)
      if (isWanted[column[ordinal] as number]) keys.push(entityKeyOf(revision.key, ordinal));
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

/** Any other term stays as it is, and so does a range of a property whose numbers are not worth keeping in order. */
async function rangeAsKeys(reader: Reader, term: BoundFilter): Promise<BoundFilter> {
  if (term.op !== "property" || !term.seekable) return term;
  const [{ definitions }, bounds] = [term, siBoundsOf(term.test)];
  if (!bounds || !reader.isInDemand(`numbers ${definitions}`)) return term;
  const sorted = await reader.derive(`numbers ${definitions}`, async () => {
    const { keys, numbers } = await reader.reads.propertyNumbers(definitions);
    return [new SortedNumbers(keys, numbers), keys.length * 16];
  });
  return byKeys(sorted.within(bounds));
}
