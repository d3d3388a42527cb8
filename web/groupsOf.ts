/** In the order that each key is first met. */
export function groupsOf<Item>(
  items: readonly Item[],
  keyOf: (item: Item) => string,
): [key: string, group: [Item, ...Item[]]][] {
  const groups = new Map<string, [Item, ...Item[]]>();
  for (const item of items) {
    const group = groups.get(keyOf(item));
    if (group) group.push(item);
    else groups.set(keyOf(item), [item]);
  }
  return [...groups];
}
