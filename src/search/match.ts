import { type EntityKey, firstIndexWhere, indexInSorted, keyRangeOf, type RevisionKey } from "../base/index.js";
import { editStampOf, fieldTopic, isBorrowable, type Reader, type Topic, topicsOfProperty } from "../building/index.js";
import { byModel } from "../identity/index.js";
import { isPlaceLevel } from "../model/index.js";
import { bindFilter } from "./bindFilter.js";
import { everyTermOf, type Filter, isPlaceRelation } from "./filter/index.js";
import { anchorOf } from "./nearKeys.js";
import { corrected } from "./overlay.js";
import { runQuery } from "./runQuery.js";
import { type Scope, viewsIn } from "./scope.js";
import { noticeUnknownSeries } from "./seriesKeys.js";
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
  term.op === "near" ||
  term.op === "coordinate" ||
  (term.op === "path" && (term.path.leaf.is === "coordinate" || term.path.hops.some(isPlaceLevel))) ||
  (term.op === "related" && isPlaceRelation(term.relation));

function fieldOf(term: Filter): string | undefined {
  if (term.op === "field") return term.field;
  return { label: "labels", search: "search", classes: "ifcClass" }[term.op as string];
}

const topicsOf = (term: Filter): Topic[] =>
  term.op === "property" ? topicsOfProperty(term.name) : [fieldOf(term) ?? []].flat().map(fieldTopic);

/** Names what the answer rests on beside the revisions that are searched. An edit of another value leaves it as it is. */
async function groundsOf(reader: Reader, scope: Scope, filter: Filter): Promise<unknown[]> {
  const [terms, views] = [everyTermOf(filter), viewsIn(scope)];
  const borrows = terms.some((term) => isBorrowable(fieldOf(term) ?? ""));
  const topics = terms.flatMap(topicsOf);
  const edited = views.filter(({ project }) => project.editVersion).flatMap(({ revisions }) => revisions);
  return [
    terms.some(awaitsSettling) && views.map(({ key }) => key),
    terms.some(({ op }) => op === "path") && views.map(({ key, project }) => [key, project.editVersion]),
    terms.some(({ op }) => op === "series") && [reader.logState.last, reader.logState.epoch],
    borrows && views.map(({ revisions }) => revisions.map(({ key }) => key)),
    (
      await Promise.all(edited.map(async (revision) => [await editStampOf(reader, revision, topics), revision.key]))
    ).filter(([stamp]) => stamp),
  ];
}

async function cachedMatch(reader: Reader, scope: Scope, filter: Filter): Promise<Matches> {
  const revisions = [...scope.keys()].sort(byModel);
  const keys = revisions.map(({ key }) => key);
  return reader.derive(`match ${JSON.stringify([keys, await groundsOf(reader, scope, filter), filter])}`, async () => {
    const query = await bindFilter(
      reader,
      scope,
      filter,
      async (...inner) => (await cachedMatch(reader, ...inner)).keys,
    );
    const stated = await runQuery(reader, revisions, query);
    const found = query.overlays.size ? await corrected(reader, revisions, query, stated) : stated;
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
  for (const term of terms) if (term.op === "series") await noticeUnknownSeries(reader, [...scope.keys()], term);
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
