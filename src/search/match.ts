import { ascendingKeys, type EntityKey, indexInSorted, unique } from "../base/index.js";
import { type ColumnName, propertiesNamed, propertyColumnName, type Reader, type Weighed } from "../building/index.js";
import { isPlaceLevel } from "../model/index.js";
import type { Revision } from "../store/index.js";
import { Evaluator } from "./Evaluator.js";
import { everyTermOf, type Filter, isPlaceRelation } from "./filter/index.js";
import { anchorOf } from "./nearKeys.js";
import { type Scope, viewsIn } from "./scope.js";
import { noticeUnknownSeries } from "./seriesKeys.js";
import { noticeUnknownProperty } from "./unknownNames.js";

/** The entities that a filter matches. */
export class Matches {
  private ascending: EntityKey[] | undefined;

  /** In order of id. */
  constructor(readonly keys: readonly EntityKey[]) {}

  has(key: EntityKey): boolean {
    this.ascending ??= ascendingKeys(this.keys);
    return indexInSorted(this.ascending, key) >= 0;
  }
}

const awaitsSettling = (term: Filter) =>
  term.op === "near" ||
  term.op === "consumer" ||
  term.op === "coordinate" ||
  (term.op === "path" && (term.path.leaf.is === "coordinate" || term.path.hops.some(isPlaceLevel))) ||
  (term.op === "related" && isPlaceRelation(term.relation));

/** Those that a term reads, of the ones in which the building can differ from its files. */
async function columnsOfTerm(reader: Reader, revision: Revision, term: Filter): Promise<ColumnName[]> {
  if (term.op === "property")
    return (await propertiesNamed(reader, revision, term.set, term.name)).map(propertyColumnName);
  if (term.op === "field") return [`field ${term.field}`];
  return term.op === "label" ? ["labels"] : term.op === "search" ? ["search"] : term.op === "classes" ? ["class"] : [];
}

/** Names all that the answer rests on, so that a change of any other value leaves it in the cache. */
async function cacheKeyOf(reader: Reader, scope: Scope, filter: Filter): Promise<string> {
  const [terms, views] = [everyTermOf(filter), viewsIn(scope)];
  const goesByView = terms.some(awaitsSettling);
  const read = goesByView ? unique(views.flatMap((view) => view.revisions)) : [...scope.keys()];
  const stampOf = async (revision: Revision) => {
    const names = await Promise.all(terms.map((term) => columnsOfTerm(reader, revision, term)));
    return `${revision.fileKey} ${await reader.columns.stampOf(revision, unique(names.flat()))}`;
  };
  return JSON.stringify([
    [...scope.keys()].map(({ key }) => key),
    await Promise.all(read.map(stampOf)),
    goesByView && views.map(({ key }) => key),
    terms.some(({ op }) => op === "path") && views.map(({ project }) => project.commit.id),
    terms.some(({ op }) => op === "series") && [reader.logState.last, reader.logState.epoch, reader.pastTime],
    filter,
  ]);
}

async function cachedMatch(reader: Reader, scope: Scope, filter: Filter): Promise<Matches> {
  const make = async (): Promise<Weighed<Matches>> => {
    const evaluator = new Evaluator(reader, scope, async (...inner) => (await cachedMatch(reader, ...inner)).keys);
    const keys = await evaluator.keysPassing(filter);
    return [new Matches(keys), keys.length * 16];
  };
  return reader.cache.get(`match ${await cacheKeyOf(reader, scope, filter)}`, make);
}

export async function match(reader: Reader, scope: Scope, filter: Filter): Promise<Matches> {
  const views = viewsIn(scope);
  // What is noticed must not depend on whether the answer is cached.
  const terms = everyTermOf(filter);
  if (terms.some(awaitsSettling)) for (const view of views) view.noticeIfUnsettled();
  for (const term of terms)
    if (term.op === "near") await reader.cache.once(`anchor ${term.id}`, () => anchorOf(reader, term.id));
  for (const term of terms) if (term.op === "series") await noticeUnknownSeries(reader, [...scope.keys()], term);
  const noticeOnce = ({ set, name }: Extract<Filter, { op: "property" }>) =>
    reader.cache.once(`notice ${views.map(({ key }) => key)} ${JSON.stringify([set, name])}`, () =>
      noticeUnknownProperty(reader, views, { set, name }),
    );
  const noticed = terms.filter((term) => term.op === "property").map(noticeOnce);
  const [matches] = await Promise.all([cachedMatch(reader, scope, filter), ...noticed]);
  return matches;
}
