import { setImmediate as nextTurn } from "node:timers/promises";
import { batchesOf, type PromiseOrValue } from "../base/index.js";
import type { Reader } from "./Reader.js";

const AT_ONCE = 2000;

/** For a long pass that reads records. It gives way between batches, and its memory does not grow with its rows. */
export async function mapInBatches<Item, Result>(
  reader: Reader,
  items: readonly Item[],
  work: (item: Item) => PromiseOrValue<Result>,
): Promise<Result[]> {
  const results: Result[] = [];
  for (const batch of batchesOf(items, AT_ONCE)) {
    results.push(...(await Promise.all(batch.map(work))));
    if (items.length > AT_ONCE) await nextTurn();
    await reader.budget.pauseIfDue(batch.length);
    reader.records.forget();
  }
  return results;
}
