import type { Utils } from '../http-once/utils';
import { type Dictionary, isArray, isObject } from '../util/values';
import { isSameGraph } from './equality';
import { isBookkeeping, type Layout, mayHaveExtras, withExtras } from './records';
import { createRowFinder, type RowFinder, rowKeyOf, takeOverRow, takesOverRow } from './rows';

/** Data that is deeper than this may be cyclic, and is compared as a whole. */
export const DEEPEST = 200;
const TOO_DEEP = {};

/** `NaN` is no change. */
function isSameValue(one: unknown, other: unknown): boolean {
  return one === other || (one !== one && other !== other);
}

/** One comparison of new data with old, which keeps the old objects wherever nothing has changed. */
class Comparison {
  /** For each class, whether its instances show all their content. */
  private isTransparent: Map<unknown, boolean> | undefined;

  constructor(
    private utils: Utils,
    private layout: Layout,
  ) {}

  share(old: unknown, next: unknown, depth: number): unknown {
    if (old === next || !isObject(old) || !isObject(next)) return next;
    if (depth > DEEPEST) throw TOO_DEEP;
    if (isArray(next)) return isArray(old) ? this.shareList(old, next, depth + 1) : next;
    const prototype: unknown = Object.getPrototypeOf(next);
    if (prototype !== Object.getPrototypeOf(old)) return next;
    if (prototype === Object.prototype) return this.shareFields(old, next, depth + 1, true);
    if (next instanceof Date) return Number(old) === Number(next) ? old : next;

    // What cannot be copied has content that cannot be seen, and so may have changed.
    const verdicts = (this.isTransparent ??= new Map());
    if (!verdicts.has(prototype)) verdicts.set(prototype, !!this.utils.copyRecord(next));
    if (verdicts.get(prototype)) return this.shareFields(old, next, depth + 1, false);
    if (!rowKeyOf(next) && takesOverRow(old, next, this.layout)) takeOverRow(old, next);
    return next;
  }

  private shareFields(old: Dictionary, next: Dictionary, depth: number, isPlain: boolean): unknown {
    const names = Object.keys(next);
    // The old objects to keep, each in the place of its name.
    let kept: unknown[] | undefined;
    let isSame = true;
    let unmatched = 0;
    for (let index = 0; index < names.length; index++) {
      const name = names[index];
      if (isBookkeeping(name)) continue;
      const before = old[name];
      const now = next[name];
      unmatched++;
      if (before === now) {
        if (now === undefined && !(name in old)) isSame = false;
        continue;
      }
      const shared = this.share(before, now, depth);
      if (!isSameValue(shared, before)) isSame = false;
      if (shared !== now) (kept ??= [])[index] = shared;
    }
    if (isSame) {
      for (const name of Object.keys(old)) if (!isBookkeeping(name)) unmatched--;
      if (unmatched === 0) return old;
    }

    const takesOver = takesOverRow(old, next, this.layout);
    if (!kept && !takesOver) return next;
    // The general copy is many times slower, and is needed for a class or a `__proto__` field.
    const copy = isPlain && names.indexOf('__proto__') < 0 ? {} : this.utils.copyRecord(next);
    if (!copy) return next;
    for (let index = 0; index < names.length; index++) {
      const name = names[index];
      if (!isBookkeeping(name)) (copy as Dictionary)[name] = kept?.[index] ?? next[name];
    }
    if (takesOver) takeOverRow(old, copy);
    return copy;
  }

  private shareList(old: unknown[], next: unknown[], depth: number): unknown[] {
    // Most lists are short and hold plain values, and need neither of these.
    let findOld: RowFinder | undefined;
    let list = next;
    let isSame = old.length === next.length;
    let hasForeignKey = false;
    for (let index = 0; index < next.length; index++) {
      let item = next[index];
      if (isObject(item)) {
        const before = (findOld ??= createRowFinder(old, this.layout.idKey))(item, index);
        item = this.share(before, item, depth);
        if (item !== next[index]) (list === next ? (list = next.slice()) : list)[index] = item;
        if (item !== before && rowKeyOf(item) && rowKeyOf(item) !== rowKeyOf(before))
          hasForeignKey = true;
      }
      if (!isSameValue(item, old[index])) isSame = false;
    }
    if (isSame && this.haveSameExtras(old, next, depth)) return old;
    if (hasForeignKey) list = this.separateTwins(list);
    return list === next ? next : withExtras(list, next);
  }

  private haveSameExtras(old: unknown[], next: unknown[], depth: number): boolean {
    if (!mayHaveExtras(old) && !mayHaveExtras(next)) return true;
    const before = withExtras({}, old);
    return this.share(before, withExtras({}, next), depth) === before;
  }

  /** A row that was spread from another has that one's key, on which `ng-repeat` would throw. */
  private separateTwins(list: unknown[]): unknown[] {
    const keys = new Set<unknown>();
    let separated = list;
    list.forEach((item, index) => {
      const key = rowKeyOf(item);
      if (key && keys.has(key)) {
        if (separated === list) separated = list.slice();
        separated[index] = this.utils.copyRecord(item as object) ?? item;
      }
      keys.add(key);
    });
    return separated;
  }
}

/** Returns `next`, made of the objects of `old` wherever those are equal. It edits neither. */
export function structuralShare(
  utils: Utils,
  old: unknown,
  next: unknown,
  layout: Layout,
): unknown {
  try {
    return new Comparison(utils, layout).share(old, next, 0);
  } catch (error) {
    if (error !== TOO_DEEP) throw error;
    return isSameGraph(utils, old, next) ? old : next;
  }
}

export type Share = (old: unknown, next: unknown, layout: Layout) => unknown;

/** The same with a memory, so that the queries of one response share a comparison and its result. */
export function memoizeShare(utils: Utils): Share {
  const results = new WeakMap<object, WeakMap<object, Layout & { value: unknown }>>();
  return (old, next, layout) => {
    if (old === next || !isObject(old) || !isObject(next)) return next;
    const { idKey, trackRows } = layout;
    let byOld = results.get(next);
    if (!byOld) results.set(next, (byOld = new WeakMap()));
    let result = byOld.get(old);
    if (result?.idKey !== idKey || result.trackRows !== trackRows) {
      result = { idKey, trackRows, value: structuralShare(utils, old, next, layout) };
      byOld.set(old, result);
    }
    return result.value;
  };
}
