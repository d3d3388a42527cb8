import { type EntityKey, firstIndexWhere, indexInSorted, keyRangeOf, type RevisionKey } from "../base/index.js";
import type { Reader } from "../building/index.js";
import { byModel } from "../identity/index.js";
import { isAssetField } from "../model/index.js";
import { bindFilter } from "./bindFilter.js";
import { everyTermOf, type Filter, isPlaceRelation } from "./filter/index.js";
import { anchorOf } from "./nearKeys.js";
import { runQuery } from "./runQuery.js";
import { type Scope, viewsIn } from "./scope.js";
import { noticeUnknownProperty } from "./unknownNames.js";

/** The entities that a filter matches. */
export class Matches {
  private ordered: readonly EntityKey[] | undefined;

  constructor(
    private readonly ascending: readonly EntityKey[],
    /** In order of entity id. */
    private readonly revisionKeys: RevisionKey[],
  ) {}

  has(key: EntityKey): boolean {
    return indexInSorted(this.ascending, key) >= 0;
  }

  /** In order of id. */
  get keys(): readonly EntityKey[] {
    const { ascending } = this;
    const indexOf = (key: number) => firstIndexWhere(ascending.length, (index) => (ascending[index] as number) >= key);
    this.ordered ??= ([] as EntityKey[]).concat(
      ...this.revisionKeys.map(keyRangeOf).map(({ first, end }) => ascending.slice(indexOf(first), indexOf(end))),
    );
    return this.ordered;
  }
}

const awaitsSettling = (term: Filter) =>
  term.op === "near" || term.op === "coordinate" || (term.op === "related" && isPlaceRelation(term.relation));

/** Such a term's answer depends on the project's other models, and on what people added. */
const asksTheView = (term: Filter) => awaitsSettling(term) || (term.op === "field" && isAssetField(term.field));

function cachedMatch(reader: Reader, scope: Scope, filter: Filter): Promise<Matches> {
  const revisions = [...scope.keys()].sort(byModel);
  const keys = revisions.map(({ key }) => key);
  const views = everyTermOf(filter).some(asksTheView) ? viewsIn(scope).map(({ key }) => key) : [];
  return reader.derive(`match ${keys} in ${views} ${JSON.stringify(filter)}`, async () => {
    const query = await bindFilter(
      reader,
      scope,
      filter,
      async (...inner) => (await cachedMatch(reader, ...inner)).keys,
    );
    const found = await runQuery(reader, revisions, query);
    return [new Matches(found, keys), found.length * 16];
  });
}

export async function match(reader: Reader, scope: Scope, filter: Filter): Promise<Matches> {
  const views = viewsIn(scope);
  // What is noticed must not depend on whether the answer is cached.
  const terms = everyTermOf(filter);
  if (terms.some(awaitsSettling)) for (const view of views) view.noticeIfUnsettled();
  for (const term of terms)
    if (term.op === "near") await reader.once(`anchor ${term.id}`, () => anchorOf(reader, term.id));
  const noticed = terms
    .filter((term) => term.op === "property")
    .map(({ set, name }) =>
      reader.once(`notice ${views.map(({ key }) => key)} ${JSON.stringify([set, name])}`, () =>
        noticeUnknownProperty(reader, views, { set, name }),
      ),
    );
  const [matches] = await Promise.all([cachedMatch(reader, scope, filter), ...noticed]);
  return matches;
}
