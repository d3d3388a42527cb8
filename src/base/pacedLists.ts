import type { Budget } from "./Budget.js";
import { batchesOf } from "./lists.js";

const ITEMS_PER_STEP = 2000;

/** Visits each item of a long list, and gives way in between. `cost` is how many plain visits one is worth. */
export async function forEachPaced<Item>(
  budget: Budget,
  items: ArrayLike<Item>,
  visit: (item: Item, index: number) => void,
  cost = 1,
): Promise<void> {
  const step = Math.ceil(ITEMS_PER_STEP / cost);
  for (let start = 0; start < items.length; start += step) {
    const end = Math.min(items.length, start + step);
    const pause = budget.pauseIfDue(end - start);
    if (pause) await pause;
    for (let index = start; index < end; index++) visit(items[index] as Item, index);
  }
}

/** A stable sort that gives way: short runs are sorted, and then merged in pairs. */
export async function sortedPaced<Item>(
  budget: Budget,
  items: readonly Item[],
  compare: (a: Item, b: Item) => number,
): Promise<Item[]> {
  let runs: Item[][] = [];
  for (const batch of batchesOf(items, ITEMS_PER_STEP)) {
    await budget.pace(batch.length);
    runs.push(batch.sort(compare));
  }
  while (runs.length > 1) {
    const pairs = [...batchesOf(runs, 2)];
    runs = [];
    for (const [left = [], right = []] of pairs) {
      const both = left.concat(right);
      let [i, j] = [0, 0];
      await forEachPaced(budget, both, (_, index) => {
        const isLeft = j === right.length || (i < left.length && compare(left[i] as Item, right[j] as Item) <= 0);
        both[index] = (isLeft ? left[i++] : right[j++]) as Item;
      });
      runs.push(both);
    }
  }
  return runs[0] ?? [];
}
