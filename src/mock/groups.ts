export function addToGroup<Key, Item>(groups: Map<Key, Item[]>, key: Key, item: Item): void {
  const group = groups.get(key);
  if (group) group.push(item);
  else groups.set(key, [item]);
}

/** A test that passes each item once, so that `items.filter(firstSeen())` drops repeats. */
export function firstSeen<Item>(): (item: Item) => boolean {
  const seen = new Set<Item>();
  return (item) => {
    if (seen.has(item)) return false;
    seen.add(item);
    return true;
  };
}
