import { keysOf } from '../../util/sets';

/** Any number of values under each key. A key without values takes no room. */
export class MultiMap<Key, Value> {
  private sets = new Map<Key, Set<Value>>();

  /** The number of keys. */
  get size(): number {
    return this.sets.size;
  }

  has(key: Key): boolean {
    return this.sets.has(key);
  }

  /** Returns a new list, so the caller may change the map while it loops over the values. */
  get(key: Key): Value[] {
    const set = this.sets.get(key);
    return set ? keysOf(set) : [];
  }

  add(key: Key, value: Value): void {
    this.sets.set(key, (this.sets.get(key) ?? new Set<Value>()).add(value));
  }

  delete(key: Key, value: Value): void {
    const set = this.sets.get(key);
    if (set?.delete(value) && set.size === 0) this.sets.delete(key);
  }
}
