import { keysOf } from '../../util/sets';

/** Any number of values under each key. A key without values takes no room. */
export class MultiMap<Key, Value> {
  /** `list` has the same values, and is made when `get` first needs it. */
  private groupsByKey = new Map<Key, { values: Set<Value>; list?: Value[] }>();

  keys(): Key[] {
    return keysOf(this.groupsByKey);
  }

  has(key: Key): boolean {
    return this.groupsByKey.has(key);
  }

  /** The list does not change with the map, so the caller may change the map while it loops. */
  get(key: Key): readonly Value[] {
    const group = this.groupsByKey.get(key);
    return group ? (group.list ??= keysOf(group.values)) : [];
  }

  add(key: Key, value: Value): void {
    const values = this.groupsByKey.get(key)?.values ?? new Set<Value>();
    this.groupsByKey.set(key, { values: values.add(value) });
  }

  delete(key: Key, value: Value): void {
    const values = this.groupsByKey.get(key)?.values;
    if (!values?.delete(value)) return;
    if (values.size) this.groupsByKey.set(key, { values });
    else this.groupsByKey.delete(key);
  }
}
