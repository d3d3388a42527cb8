export function append<Key, Item>(lists: Map<Key, Item[]>, key: Key, item: Item): void {
  const list = lists.get(key);
  if (list) list.push(item);
  else lists.set(key, [item]);
}

export function groupBy<Key, Item>(items: Iterable<Item>, keyOf: (item: Item) => Key): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) append(groups, keyOf(item), item);
  return groups;
}

export const unique = <Item>(items: Iterable<Item>): Item[] => [...new Set(items)];

export const isPresent = <Item>(item: Item | null | undefined): item is Item => item !== null && item !== undefined;

export const totalCountOf = (items: readonly { count: number }[]): number => sumOf(items, ({ count }) => count);

export function* batchesOf<Item>(items: readonly Item[], size: number): Generator<Item[]> {
  for (let at = 0; at < items.length; at += size) yield items.slice(at, at + size);
}

/** The first index at which `isPast` holds, given that it holds from there on. */
export function firstIndexWhere(length: number, isPast: (index: number) => boolean): number {
  let [low, high] = [0, length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (isPast(middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** The index of an item in an ascending list, or -1. */
export function indexInSorted<Item extends string | number>(items: ArrayLike<Item>, item: Item): number {
  const index = firstIndexWhere(items.length, (at) => (items[at] as Item) >= item);
  return items[index] === item ? index : -1;
}

export const sumOf = <Item>(items: Iterable<Item>, amountOf: (item: Item) => number): number => {
  let sum = 0;
  for (const item of items) sum += amountOf(item);
  return sum;
};
