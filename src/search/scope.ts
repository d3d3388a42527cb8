import { isPresent, unique } from "../base/index.js";
import { type ProjectView, type Reader, viewOf } from "../building/index.js";
import { parseEntityId, projectOf } from "../identity/index.js";
import type { Revision } from "../store/index.js";
import { anyOf, everyTermOf, type Filter, isNothing, NOTHING, termsOf } from "./filter/index.js";

/** The revisions that a filter runs on, each with the view that it is seen in. No model is in it twice. */
export type Scope = ReadonlyMap<Revision, ProjectView>;

/** Each in its own view. */
export const scopeOfRevisions = (reader: Reader, revisions: readonly Revision[]): Scope =>
  new Map(revisions.map((revision) => [revision, viewOf(reader, revision)]));

export const scopeOfView = (view: ProjectView, revisions = view.revisions): Scope =>
  new Map(revisions.map((revision) => [revision, view]));

export const viewsIn = (scope: Scope): ProjectView[] => unique(scope.values());

/** The current revisions that a filter can match in. */
export function currentRevisionsFor(reader: Reader, filter: Filter): Revision[] {
  const terms = termsOf(filter);
  const named = terms.find((term) => term.op === "project");
  const projects = named ? (reader.project(named.id) ?? []) : reader.projects();
  const fits = (revision: Revision, term: Filter) =>
    term.op === "models"
      ? term.values.includes(revision.modelId)
      : term.op !== "project" || term.id === projectOf(revision.modelId);
  return [projects]
    .flat()
    .flatMap(({ revisions }) => revisions.filter((revision) => terms.every((term) => fits(revision, term))));
}

const isPinned = (id: string) => /@\d+$/.test(id);

/** What a filter reaches by way of ids that end in a revision's number; nothing under `not`. */
export function reachOfPinnedIds(filter: Filter): Filter {
  if (filter.op === "and" || filter.op === "or") return anyOf(...filter.of.map(reachOfPinnedIds));
  if (filter.op === "related") {
    const of = reachOfPinnedIds(filter.of);
    return isNothing(of) ? NOTHING : { ...filter, of };
  }
  const values = filter.op === "ids" ? filter.values.filter(isPinned) : [];
  return values.length ? { op: "ids", values } : NOTHING;
}

/** The same filter, less the ids that `reachOfPinnedIds` stands for. */
export function withoutPinnedIds(filter: Filter): Filter {
  if (filter.op === "and" || filter.op === "or") return { ...filter, of: filter.of.map(withoutPinnedIds) };
  if (filter.op === "related") return { ...filter, of: withoutPinnedIds(filter.of) };
  return filter.op === "ids" ? { op: "ids", values: filter.values.filter((id) => !isPinned(id)) } : filter;
}

/** The files, of the same models as some current ones, that a filter's ids name. */
export async function pinnedRevisions(
  reader: Reader,
  current: readonly Revision[],
  filter: Filter,
): Promise<Revision[]> {
  const modelIds = new Set(current.map(({ modelId }) => modelId));
  const ids = everyTermOf(filter).flatMap((term) => (term.op === "ids" ? term.values : []));
  const named = ids.flatMap((id) => parseEntityId(id) ?? []).filter(({ modelId }) => modelIds.has(modelId));
  const revisions = await Promise.all(named.map(({ modelId, revision }) => reader.revision(modelId, revision)));
  return unique(revisions.filter(isPresent).map((revision) => reader.asStated(revision)));
}
