import { type EntityKey, whenReady } from "../base/index.js";
import { type Reader, viewFrom } from "../building/index.js";
import { entityList, type Listing, select, selectAmong, selectionOf } from "../search/index.js";
import type { Entity, Revision } from "../store/index.js";
import type { FilteredArgs } from "./context.js";

/** A list of all that matches; by default in every model's current revision. */
export async function searchList(
  reader: Reader,
  name: unknown,
  listing: Listing,
  args: FilteredArgs,
  revisions?: Revision[],
) {
  // The page's arguments are checked before the search is paid for.
  entityList(reader, () => name, [], args);
  return entityList(
    reader,
    () => name,
    await select(reader, selectionOf(reader, args.filter), listing, revisions),
    args,
  );
}

/** A list of those of some keys that match. The keys are in order of id, and seen from `owner`. */
export const keyList = (
  reader: Reader,
  owner: Entity,
  name: () => unknown,
  keys: readonly EntityKey[],
  listing: Listing,
  args: FilteredArgs,
) =>
  whenReady(
    selectAmong(reader, viewFrom(reader, owner.key), keys, selectionOf(reader, args.filter), listing),
    (passing) => entityList(reader, name, passing, args),
  );
