import type { Utils } from '../../http-once/utils';
import { type Dictionary, fill, isArray, isObject } from '../../util/values';
import { isSameGraph } from './equality';
import {
  fieldNamesOf,
  isBookkeeping,
  isSameLayout,
  type Layout,
  mayHaveExtras,
  setField,
  withExtras,
} from './records';
import { createRowFinder, type RowFinder, rowKeyOf, takeOverRow, takesOverRow } from './rows';

/** Data that is deeper than this may be cyclic, and is compared as a whole. */
export const DEEPEST = 200;
const TOO_DEEP = {};
/** A bulk action makes thousands of comparisons in one digest, whose lists must not all be kept. */
const MOST_RESULTS = 20;
/** That of a list in an envelope. */
const ENVELOPE_DEPTH = 2;

/** Makes what `{}` does, but V8 leaves room in it for a record's fields, which fills it quicker. */
const PlainObject = function () {} as unknown as new () => Dictionary;
PlainObject.prototype = Object.prototype;

/** `NaN` is no change. */
function isSameValue(one: unknown, other: unknown): boolean {
  return one === other || (one !== one && other !== other);
}

/** One comparison of new data with old, which keeps the old objects wherever nothing has changed. */
class Comparison {
  /** For each class, whether its instances show all their content. */
  private isTransparent: Map<unknown, boolean> | undefined;
  /** A stack that all calls of `shareFields` use, so that none allocates. */
  private kept: unknown[] = [];
  private keptCount = 0;

  constructor(
    private utils: Utils,
    private layout: Layout,
  ) {}

  share(old: unknown, next: unknown, depth: number): unknown {
    if (old === next || !isObject(old) || !isObject(next)) return next;
    if (depth > DEEPEST) throw TOO_DEEP;
    if (isArray(next)) return isArray(old) ? this.shareList(old, next, depth + 1) : next;
    // This is several times quicker than asking for the prototypes.
    if (next.constructor === Object && old.constructor === Object)
      return this.shareFields(old, next, depth + 1);
    const prototype: unknown = Object.getPrototypeOf(next);
    if (prototype !== Object.getPrototypeOf(old)) return next;
    if (next instanceof Date) return Number(old) === Number(next) ? old : next;
    return this.shareInstance(old, next, prototype, depth + 1);
  }

  private shareFields(old: Dictionary, next: Dictionary, depth: number): Dictionary {
    // The old objects to keep, each after its name. Most records are equal and need no copy.
    const { kept } = this;
    const start = this.keptCount;
    let isSame = true;
    let unmatched = 0;
    for (const name in next) {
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
      if (shared === now) continue;
      kept[this.keptCount++] = name;
      kept[this.keptCount++] = shared;
    }
    const end = this.keptCount;
    this.keptCount = start;
    if (isSame) {
      for (const name in old) if (!isBookkeeping(name)) unmatched--;
      if (unmatched === 0) return old;
    }

    const takesOver = takesOverRow(old, next, this.layout);
    if (start === end && !takesOver) return next;
    const copy = new PlainObject();
    let index = start;
    for (const name in next) {
      if (isBookkeeping(name)) continue;
      const value = index < end && kept[index] === name ? kept[(index += 2) - 1] : next[name];
      if (name === '__proto__') setField(copy, name, value);
      else copy[name] = value;
    }
    if (takesOver) takeOverRow(old, copy);
    return copy;
  }

  private shareInstance(
    old: Dictionary,
    next: Dictionary,
    prototype: unknown,
    depth: number,
  ): Dictionary {
    const { layout, utils } = this;
    const verdicts = (this.isTransparent ??= new Map());
    // What cannot be copied has content that cannot be seen, and so may have changed.
    if (!verdicts.has(prototype)) verdicts.set(prototype, !!utils.copyRecord(next));
    let successor = next;
    if (verdicts.get(prototype)) {
      // `for in` would go through the methods of a `$resource` too.
      const names = fieldNamesOf(next);
      const values: unknown[] = [];
      let isSame = names.length === fieldNamesOf(old).length;
      for (const name of names) {
        const before = old[name];
        const shared = this.share(before, next[name], depth);
        if (!isSameValue(shared, before) || (shared === undefined && !(name in old)))
          isSame = false;
        values.push(shared);
      }
      if (isSame) return old;
      const copy = utils.copyRecord(next);
      if (copy) successor = fill(copy, names, (_name, index) => values[index]);
    }
    if (
      Object.isExtensible(successor) &&
      !rowKeyOf(successor) &&
      takesOverRow(old, successor, layout)
    )
      takeOverRow(old, successor);
    return successor;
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
        if (item !== next[index]) {
          if (list === next) list = next.slice();
          list[index] = item;
        } else if (item !== before && rowKeyOf(item)) {
          hasForeignKey ||= rowKeyOf(item) !== rowKeyOf(before);
        }
      }
      if (!isSameValue(item, old[index])) isSame = false;
    }
    if (isSame && this.haveSameExtras(old, next, depth)) return old;
    if (hasForeignKey) list = this.separateTwins(list);
    return list === next ? next : withExtras(list, next);
  }

  private haveSameExtras(old: unknown[], next: unknown[], depth: number): boolean {
    // Looking costs as much as comparing a record, so inside one only the new list is looked at.
    if (!mayHaveExtras(next) && (depth > ENVELOPE_DEPTH || !mayHaveExtras(old))) return true;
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

/**
 * The same, so that the queries of one response share a comparison and its result. It remembers
 * that only until the end of the batch, which lets the old data go.
 */
export function memoizeShare(utils: Utils, batch: { add(job: () => void): void }): Share {
  const results = new Map<object, { old: object; layout: Layout; value: unknown }>();
  const forget = (): void => results.clear();
  return (old, next, layout) => {
    if (old === next || !isObject(old) || !isObject(next)) return next;
    const known = results.get(next);
    if (known?.old === old && isSameLayout(known.layout, layout)) return known.value;
    const value = structuralShare(utils, old, next, layout);
    if (results.size > MOST_RESULTS) forget();
    results.set(next, { old, layout, value });
    batch.add(forget);
    return value;
  };
}
