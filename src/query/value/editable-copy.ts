import type { Utils } from '../../http-once/utils';
import { type Dictionary, isArray, isObject } from '../../util/values';
import { fieldNamesOf, idOf, isRecord, type Layout, setField } from './records';
import { createRowFinder, takeOverRow, takesOverRow } from './rows';
import { DEEPEST } from './structural-share';

/** The value of a query with `copy`. What has not changed in the original keeps the app's edits. */
export class EditableCopy {
  private original: unknown;
  private copies = new WeakMap<object, object>();

  constructor(
    private utils: Utils,
    private layout: Layout,
  ) {}

  /** `original` must share its unchanged objects with the last one: those keep their copies. */
  of(original: unknown): unknown {
    const copy = this.utils.deepCopy(original, this.copies);
    this.carryEdits(this.original, original, new Set(), 0);
    this.original = original;
    return copy;
  }

  /** From the copy of each changed object to that of its successor, field by field. */
  private carryEdits(old: unknown, next: unknown, seen: Set<unknown>, depth: number): void {
    if (old === next || !isObject(old) || !isObject(next) || seen.has(next) || depth > DEEPEST)
      return;
    seen.add(next);
    const { idKey } = this.layout;
    const carry = (one: unknown, other: unknown): void =>
      this.carryEdits(one, other, seen, depth + 1);
    if (isArray(old) && isArray(next)) {
      const findOld = createRowFinder(old, idKey);
      // Without an id, the row that was in its place may be another record.
      const hasId = (item: unknown): item is Dictionary => idOf(item, idKey) !== undefined;
      return next.forEach((item, index) => hasId(item) && carry(findOld(item, index), item));
    }

    const [edited, copy] = [old, next].map((each) => this.copies.get(each) as Dictionary);
    if (!isRecord(edited) || !isRecord(copy) || copy === next) return;
    if (idOf(old, idKey) !== idOf(next, idKey)) return;
    for (const name of fieldNamesOf({ ...old, ...edited })) {
      if (old[name] !== next[name]) carry(old[name], next[name]);
      else if (name in edited) setField(copy, name, edited[name]);
      else delete copy[name];
    }
    if (takesOverRow(edited, copy, this.layout)) takeOverRow(edited, copy);
  }
}
