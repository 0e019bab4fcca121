import type { Utils } from '../../http-once/utils';
import { type Dictionary, fill, isArray, isObject } from '../../util/values';
import { MAX_DEPTH } from './comparison';
import { fieldNamesOf, idOf, isRecord, type Layout } from './records';
import { createRowFinder, inheritRowKey, needsRowKeyOf } from './rows';

/** The value of a query with `copy`. The app's edits stay in each field that the server has not changed. */
export class EditableCopy {
  private original: unknown;
  /** By original object, the copy that the app has got and may have edited. */
  private copies = new WeakMap<object, object>();

  constructor(
    private utils: Utils,
    private layout: Layout,
  ) {}

  /**
   * Returns the copy of a new original. An object that was also in the previous original keeps its
   * copy, so the caller must have applied structural sharing.
   */
  of(original: unknown): unknown {
    const copy = this.utils.deepCopy(original, this.copies);
    this.carryEdits(this.original, original, new Set(), 0);
    this.original = original;
    return copy;
  }

  /** Where `next` has replaced `old`, moves the app's edits from the copy of `old` to the copy of `next`. */
  private carryEdits(old: unknown, next: unknown, seen: Set<unknown>, depth: number): void {
    if (old === next || !isObject(old) || !isObject(next) || seen.has(next) || depth > MAX_DEPTH)
      return;
    seen.add(next);
    const { idKey } = this.layout;
    const carry = (one: unknown, other: unknown): void =>
      this.carryEdits(one, other, seen, depth + 1);
    if (isArray(old) && isArray(next)) {
      const findOldRow = createRowFinder(old, idKey);
      // Without an id, the old row at the same index may be another record.
      const hasId = (item: unknown): item is Dictionary => idOf(item, idKey) !== undefined;
      return next.forEach((item, index) => hasId(item) && carry(findOldRow(item, index), item));
    }

    const [edited, copy] = [old, next].map((each) => this.copies.get(each) as Dictionary);
    if (!isRecord(edited) || !isRecord(copy) || copy === next) return;
    if (idOf(old, idKey) !== idOf(next, idKey)) return;
    fieldNamesOf({ ...old, ...edited }).forEach((name) => {
      // In a field that the server has changed, the server's value wins.
      if (old[name] !== next[name]) carry(old[name], next[name]);
      else if (name in edited) fill(copy, [name], () => edited[name]);
      else delete copy[name];
    });
    if (needsRowKeyOf(edited, copy, this.layout)) inheritRowKey(edited, copy);
  }
}
