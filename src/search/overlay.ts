import { ascendingKeys, type ClassKey, type EntityKey, revisionKeyOf } from "../base/index.js";
import type { ByKey, Reader } from "../building/index.js";
import type { BoundFilter, Revision } from "../store/index.js";
import type { BoundQuery } from "./bindFilter.js";
import { byKeys, classKeysIn, keyTest } from "./runQuery.js";

/** How the view's values judge a term, for the entities where they are not the file's. Undefined for all others. */
export interface Overlay {
  /** With `mustPass`, it may leave out those that fail. */
  forEachKey(visit: (key: EntityKey) => void, mustPass: boolean): void;
  has(key: EntityKey): boolean;
  verdictOf(key: EntityKey): boolean | undefined;
}

/** By the term that asks the files. */
export type Overlays = ReadonlyMap<BoundFilter, Overlay>;

type Verdict = (key: EntityKey) => boolean | undefined;

/** Each revision comes with overrides that may hold those of others too. Undefined if there are none. `likelyIn` gives at least those that pass. */
export function overlayOf<Value>(
  byRevision: (readonly [Revision, ReadonlyMap<EntityKey, Value>])[],
  passes: (value: Value, key: EntityKey) => boolean,
  likelyIn?: (values: ReadonlyMap<EntityKey, Value>) => EntityKey[],
): Overlay | undefined {
  const maps = new Map(byRevision.flatMap(([{ key }, values]) => (values.size ? [[key, values]] : [])));
  if (!maps.size) return undefined;
  return {
    has: (key) => maps.get(revisionKeyOf(key))?.has(key) ?? false,
    forEachKey(visit, mustPass) {
      for (const values of new Set(maps.values()))
        for (const key of mustPass && likelyIn ? likelyIn(values) : values.keys())
          if (maps.get(revisionKeyOf(key)) === values) visit(key);
    },
    verdictOf(key) {
      const values = maps.get(revisionKeyOf(key));
      const value = values?.get(key);
      return value !== undefined || values?.has(key) ? passes(value as Value, key) : undefined;
    },
  };
}

/** True or false where that is known without Cypher. */
function verdictsOf(term: BoundFilter, overlays: Overlays, classOf: ByKey<ClassKey>): Verdict {
  const overlay = overlays.get(term);
  if (term.op === "classes" || term.op === "keys") {
    const passes = keyTest(term, classOf);
    return overlay ? (key) => overlay.verdictOf(key) ?? passes(key) : passes;
  }
  if (!("of" in term)) return overlay?.verdictOf ?? (() => undefined);
  const inner = [term.of].flat().map((each) => verdictsOf(each, overlays, classOf));
  if (term.op === "not") {
    return (key) => {
      const verdict = inner[0]?.(key);
      return verdict === undefined ? undefined : !verdict;
    };
  }
  const decisive = term.op === "or";
  return (key) => {
    const own = overlay?.verdictOf(key);
    if (own !== undefined) return own;
    let verdict: boolean | undefined = !decisive;
    for (const judge of inner) {
      const each = judge(key);
      if (each === decisive) return decisive;
      if (each === undefined) verdict = undefined;
    }
    return verdict;
  };
}

/** The term for a few keys, with the overlays' verdicts on them written in. */
function withVerdicts(term: BoundFilter, overlays: Overlays, keys: EntityKey[]): BoundFilter {
  const overlay = overlays.get(term);
  if (overlay) {
    const judged = (verdict: boolean) => byKeys(keys.filter((key) => overlay.verdictOf(key) === verdict));
    return { op: "or", of: [judged(true), { op: "and", of: [{ op: "not", of: judged(false) }, term] }] };
  }
  if (term.op === "not") return { op: "not", of: withVerdicts(term.of, overlays, keys) };
  return "of" in term ? { op: term.op, of: term.of.map((each) => withVerdicts(each, overlays, keys)) } : term;
}

/**
 * Corrects the files' matches, given in ascending order. Only the entities that an overlay names are judged again, and
 * only those of them go to Neo4j that depend on another of the filter's terms.
 */
export async function corrected(
  reader: Reader,
  revisions: readonly Revision[],
  { classes, terms, overlays, everyClass }: BoundQuery,
  matches: EntityKey[],
): Promise<EntityKey[]> {
  const whole: BoundFilter = { op: "and", of: [classes, ...terms] };
  const verdictOf = verdictsOf(whole, overlays, await classKeysIn(reader, revisions));
  await reader.budget.pace(matches.length);
  const all = [...overlays.values()];
  const [passing, open]: [EntityKey[], EntityKey[]] = [[], []];
  function judge(key: EntityKey): void {
    const verdict = verdictOf(key);
    if (verdict !== false) (verdict ? passing : open).push(key);
  }
  for (const [index, [term, overlay]] of [...overlays].entries()) {
    const earlier = all.slice(0, index);
    overlay.forEachKey((key) => earlier.every((other) => !other.has(key)) && judge(key), terms.includes(term));
  }
  const asked = open.length
    ? await reader.reads.matchingKeys(everyClass, [
        { op: "keys", values: open, rows: -1 },
        withVerdicts(whole, overlays, open),
      ])
    : [];
  const untouched = matches.filter((key) => all.every((overlay) => !overlay.has(key)));
  return ascendingKeys(untouched.concat(passing, asked));
}
