import { whenReady } from "../base/index.js";
import type { Reader } from "../building/index.js";
import { entityList, type Listing, select, selectAmong, selectionOf } from "../search/index.js";
import type { Revision } from "../store/index.js";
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

/** A list of those of some keys, given in order of id, that match. */
export const keyList = (
  reader: Reader,
  name: () => unknown,
  keys: readonly number[],
  listing: Listing,
  args: FilteredArgs,
) =>
  whenReady(selectAmong(reader, keys, selectionOf(reader, args.filter), listing), (passing) =>
    entityList(reader, name, passing, args),
  );
