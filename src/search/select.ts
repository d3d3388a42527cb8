import { type EntityKey, entityKeyOf, type PromiseOrValue } from "../base/index.js";
import { acrossRevisions, isShown, type ProjectView, type Reader, revisionsAmong, viewOf } from "../building/index.js";
import { type EntityKind, withinFloats } from "../model/index.js";
import type { Revision } from "../store/index.js";
import type { EntityFilter, Filter, Selection } from "./filter/index.js";
import { allOf, isEverything, isNothing, readFilter, withoutTemplates } from "./filter/index.js";
import { inIdOrderAcrossRevisions } from "./idOrder.js";
import { match } from "./match.js";
import {
  currentRevisionsFor,
  pinnedRevisions,
  reachOfPinnedIds,
  scopeOfRevisions,
  scopeOfView,
  withoutPinnedIds,
} from "./scope.js";
import { noticeUnknownScopes } from "./unknownNames.js";

/** JSON alone would write an infinite bound as null. */
const filterText = (input: unknown) =>
  JSON.stringify(input, (_, value) => (typeof value === "number" ? withinFloats(value) : value));

export const selectionOf = (reader: Reader, input: EntityFilter | null | undefined): Selection =>
  reader.cache.once(input ? `filter ${filterText(input)}` : "no filter", () => {
    const selection = readFilter(input, reader.limits);
    noticeUnknownScopes(reader, selection.filter);
    return selection;
  });

export interface Listing {
  kind?: EntityKind;
  /** Whether templates are listed without being asked for, as among a type's parts. */
  templates?: boolean;
}

function listed({ filter }: Selection, { kind, templates }: Listing): Filter {
  return allOf(templates ? filter : withoutTemplates(filter), ...(kind ? [{ op: "kind", kind } as const] : []));
}

/** Keys in order of id. By default from every model's current revision, and from earlier ones as far as ids name them. */
export async function select(
  reader: Reader,
  selection: Selection,
  listing: Listing,
  revisions?: readonly Revision[],
): Promise<readonly EntityKey[]> {
  const filter = listed(selection, listing);
  const searched = revisions ?? currentRevisionsFor(reader, filter);
  const pinned = reachOfPinnedIds(filter);
  const readsFiles = !isNothing(pinned) && searched.every(isShown);
  const ofCurrent = readsFiles ? withoutPinnedIds(filter) : filter;
  let { keys } = await match(reader, scopeOfRevisions(reader, searched), ofCurrent);
  if (readsFiles) {
    const matchIn = async (revision: Revision) =>
      (await match(reader, scopeOfRevisions(reader, [revision]), allOf(filter, pinned))).keys;
    const earlier = await Promise.all((await pinnedRevisions(reader, searched, pinned)).map(matchIn));
    if (earlier.length) keys = await inIdOrderAcrossRevisions(reader, keys.concat(...earlier));
  }
  return selection.distinct ? withoutCopies(reader, keys) : keys;
}

/**
 * Those of some keys of a view that a filter lets through, in the same order. However many lists ask, a revision
 * is searched once.
 */
export function selectAmong(
  reader: Reader,
  view: ProjectView,
  keys: readonly EntityKey[],
  selection: Selection,
  listing: Listing,
): PromiseOrValue<readonly EntityKey[]> {
  const filter = listed(selection, listing);
  if (!keys.length || (isEverything(filter) && !selection.distinct)) return keys;
  return match(reader, scopeOfView(view, revisionsAmong(reader, keys)), filter).then(async (matches) => {
    await reader.budget.pace(keys.length);
    const passing = keys.filter((key) => matches.has(key));
    return selection.distinct ? withoutCopies(reader, passing, view) : passing;
  });
}

/** Keeps the first of each shared element's and each place's copies. */
async function withoutCopies(reader: Reader, keys: readonly EntityKey[], seenIn?: ProjectView): Promise<EntityKey[]> {
  const standInFor = await acrossRevisions(revisionsAmong(reader, keys), async (revision) => {
    const view = seenIn ?? viewOf(reader, revision);
    const [shared, places] = await Promise.all([view.sharedElements(), view.places()]);
    return (ordinal) => {
      const key = entityKeyOf(revision.key, ordinal);
      return shared.get(key)?.[0] ?? places.placeOf(key);
    };
  });
  await reader.budget.pace(keys.length);
  const seen = new Set<EntityKey>();
  return keys.filter((key) => !seen.has(standInFor(key)) && seen.add(standInFor(key)));
}
