/** The items of each key. Both the keys and the items keep their order. */
export function groupBy<Item, Key>(items: Item[], keyOf: (item: Item) => Key): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return groups;
}

export function groupsOf<Item>(items: Item[], keyOf: (item: Item) => unknown): Item[][] {
  return Array.from(groupBy(items, keyOf).values());
}

export function distinct<Item>(items: Item[]): Item[] {
  return Array.from(new Set(items));
}

export function sumOf<Item>(items: Item[], valueOf: (item: Item) => number): number {
  return items.reduce((sum, item) => sum + valueOf(item), 0);
}
