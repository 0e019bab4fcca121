import { List } from './list';

/** What the store needs of an entry. The rest of it is its user's. */
export interface Entry {
  key: string;
  arrivedAt?: number;
  /** Takes an answer out of the order of use. An entry in flight has none. */
  unlist?(): void;
}

/**
 * Results shared by key, in flight or answered. `keep` and `drop` act only on an entry that is
 * still the current one for its key, so the outcome of an old request never touches a newer one.
 */
export interface Store<E extends Entry> {
  /** For each answer a callback that drops it, the least recently used first. */
  answers: List;
  /** The entry for `key`, if it is in flight or younger than `ttl`. */
  peek(key: string, ttl?: number): E | undefined;
  /** As `peek`, and counts as a use. */
  get(key: string, ttl?: number): E | undefined;
  /** Makes an entry, in flight, the current one for its key. */
  add(entry: E): E;
  keep(entry: E): void;
  /** Returns whether the entry was still the current one. */
  drop(entry: E | undefined): boolean;
  dropWhere(matches: (entry: E) => unknown): void;
  clear(): void;
}

export const DEFAULT_CAPACITY = 1000;

export function createStore<E extends Entry>(capacity = DEFAULT_CAPACITY): Store<E> {
  const entries = new Map<string, E>();
  const answers = new List();
  let lastUsedKey: string | undefined;

  function peek(key: string, ttl?: number): E | undefined {
    const entry = entries.get(key);
    // The distance, as the clock may have been set back. With no `ttl` or no arrival, this is false.
    const expired = ttl! < Infinity && entry && Math.abs(Date.now() - entry.arrivedAt!) >= ttl!;
    return expired ? undefined : entry;
  }

  function markUsed(entry: E): void {
    if (entry.unlist) entry.unlist();
    entry.unlist = answers.add(() => drop(entry));
    lastUsedKey = entry.key;
  }

  function drop(entry: E | undefined): boolean {
    if (!entry || peek(entry.key) !== entry) return false;
    if (entry.unlist) entry.unlist();
    return entries.delete(entry.key);
  }

  return {
    answers,
    peek,
    get(key, ttl): E | undefined {
      const entry = peek(key, ttl);
      if (entry && entry.unlist && key !== lastUsedKey) markUsed(entry);
      return entry;
    },
    add(entry): E {
      drop(peek(entry.key));
      entries.set(entry.key, entry);
      return entry;
    },
    keep(entry): void {
      if (peek(entry.key) !== entry) return;
      entry.arrivedAt = Date.now();
      markUsed(entry);
      if (answers.size > capacity) answers.shift();
    },
    drop,
    dropWhere: (matches) => entries.forEach((entry) => matches(entry) && drop(entry)),
    clear: () => entries.forEach(drop),
  };
}
