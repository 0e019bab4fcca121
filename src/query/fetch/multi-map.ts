import { keysOf } from '../../util/sets';

/** Any number of values under each key. A key without values takes no room. */
export class MultiMap<Key, Value> {
  /** `list` has the same values, and is made when `get` first needs it. */
  private groups = new Map<Key, { values: Set<Value>; list?: Value[] }>();

  /** The number of keys. */
  get size(): number {
    return this.groups.size;
  }

  has(key: Key): boolean {
    return this.groups.has(key);
  }

  /** The list does not change with the map, so the caller may change the map while it loops. */
  get(key: Key): readonly Value[] {
    const group = this.groups.get(key);
    return group ? (group.list ??= keysOf(group.values)) : [];
  }

  add(key: Key, value: Value): void {
    const values = this.groups.get(key)?.values ?? new Set<Value>();
    this.groups.set(key, { values: values.add(value) });
  }

  delete(key: Key, value: Value): void {
    const values = this.groups.get(key)?.values;
    if (!values?.delete(value)) return;
    if (values.size) this.groups.set(key, { values });
    else this.groups.delete(key);
  }
}
