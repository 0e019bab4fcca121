// ES5 output cannot spread a Set or a Map, and the first browsers with them cannot fill one from a list.

/** The members of a set or the keys of a map, as a new list. */
export function keysOf<Key>(collection: Set<Key> | Map<Key, unknown>): Key[] {
  const keys: Key[] = [];
  collection.forEach((_value: unknown, key: Key) => keys.push(key));
  return keys;
}

export function setOf<T>(items: readonly T[]): Set<T> {
  const set = new Set<T>();
  items.forEach((item) => set.add(item));
  return set;
}
