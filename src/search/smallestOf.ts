import { type Budget, forEachPaced } from "../base/index.js";

/**
 * The first `count` in one pass, so that a late page costs what the first does. Ties stay in the given order.
 * `rank` gives what is compared, or undefined to pass an item over, as it may for one that does not beat `bar`.
 */
export async function smallestOf<Item, Ranked>(
  budget: Budget,
  items: readonly Item[],
  count: number,
  rank: (item: Item, index: number, bar: Ranked | undefined) => Ranked | undefined,
  compare: (a: Ranked, b: Ranked) => number,
): Promise<Ranked[]> {
  let best: Ranked[] = [];
  let bar: Ranked | undefined;
  function trim(): void {
    best = best.sort(compare).slice(0, count);
    bar = best[count - 1];
  }
  await forEachPaced(budget, count ? items : [], (item, index) => {
    const ranked = rank(item, index, bar);
    if (ranked === undefined || (bar !== undefined && compare(ranked, bar) >= 0)) return;
    if (best.push(ranked) >= 2 * count) trim();
  });
  trim();
  return best;
}
