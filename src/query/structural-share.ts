import type { Utils } from '../http-once/utils';
import { REPEAT_KEY } from '../util/angular-private';
import { type Dictionary, isArray, isObject } from '../util/values';
import { isSameGraph } from './equality';
import { idOf, isBookkeeping, withExtras } from './records';

/** Data that is deeper than this may be cyclic, and is compared as a whole. */
const DEEPEST = 200;
const TOO_DEEP = {};

/** Hidden, the key stays out of JSON and of copies. */
function setRepeatKey(record: object, value: unknown): void {
  Object.defineProperty(record, REPEAT_KEY, { value, configurable: true, writable: true });
}

/** One comparison of new data with old, which keeps the old objects wherever nothing has changed. */
class Comparison {
  constructor(
    private utils: Utils,
    private idKey: string,
  ) {}

  reuse(old: unknown, next: unknown, depth: number): unknown {
    if (old === next || !isObject(old) || !isObject(next)) return next;
    const prototype: unknown = Object.getPrototypeOf(next);
    if (prototype !== Object.getPrototypeOf(old)) return next;
    if (depth > DEEPEST) throw TOO_DEEP;
    if (prototype === Object.prototype) return this.reuseFields(old, next, depth + 1);
    if (isArray(next)) return this.reuseList(old as unknown as unknown[], next, depth + 1);
    if (next instanceof Date) return Number(old) === Number(next) ? old : next;
    // What cannot be copied has content that cannot be seen, and so may have changed.
    if (!this.utils.copyRecord(next)) return this.succeed(old, next);
    return this.reuseFields(old, next, depth + 1);
  }

  private reuseFields(old: Dictionary, next: Dictionary, depth: number): Dictionary {
    let kept: [name: string, value: unknown][] | undefined;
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
      const reused = this.reuse(before, now, depth);
      if (!isSameValue(reused, before)) isSame = false;
      if (isObject(now) && reused !== now) (kept ??= []).push([name, reused]);
    }
    for (const name in old) if (!isBookkeeping(name)) unmatched--;
    if (isSame && unmatched === 0) return old;

    const copy = kept && this.utils.copyRecord(next);
    if (copy) kept!.forEach(([name, value]) => (copy[name] = value));
    return this.succeed(old, copy ?? next);
  }

  /** Makes `ng-repeat` and `ng-options` take a changed record for the one that it replaces. */
  private succeed(old: Dictionary, next: Dictionary): Dictionary {
    const key = old[REPEAT_KEY];
    const id = idOf(old, this.idKey);
    if (!key || key === next[REPEAT_KEY] || id === undefined || id !== idOf(next, this.idKey))
      return next;
    const successor = this.utils.copyRecord(next) ?? next;
    if (!successor[REPEAT_KEY] && Object.isExtensible(successor)) setRepeatKey(successor, key);
    return successor;
  }

  private reuseList(old: unknown[], next: unknown[], depth: number): unknown[] {
    const findOld = createFinder(old, this.idKey);
    const list = next.slice();
    let isSame = old.length === next.length;
    let isNext = true;
    let hasForeignKey = false;
    for (let index = 0; index < next.length; index++) {
      const item = next[index];
      const before = isObject(item) ? findOld(item, index) : undefined;
      const reused = (list[index] = this.reuse(before, item, depth));
      if (!isSameValue(reused, old[index])) isSame = false;
      if (!isObject(reused)) continue;
      if (reused !== item) isNext = false;
      if (
        reused !== before &&
        reused[REPEAT_KEY] &&
        reused[REPEAT_KEY] !== (before as Dictionary | undefined)?.[REPEAT_KEY]
      )
        hasForeignKey = true;
    }
    if (isSame && this.haveSameExtras(old, next, depth)) return old;
    if (hasForeignKey && this.separateTwins(list)) isNext = false;
    return isNext ? next : withExtras(list, next);
  }

  private haveSameExtras(old: unknown[], next: unknown[], depth: number): boolean {
    const [before, now] = [old, next].map(
      (list) => withExtras({} as never, list) as unknown as Dictionary,
    );
    return this.reuseFields(before, now, depth) === before;
  }

  /** A row that was spread from another has that one's key, on which `ng-repeat` would throw. */
  private separateTwins(list: unknown[]): boolean {
    const keys = new Set<unknown>();
    let found = false;
    list.forEach((item, index) => {
      const key = isObject(item) && item[REPEAT_KEY];
      if (key && keys.has(key)) {
        list[index] = this.utils.copyRecord(item) ?? item;
        found = true;
      }
      keys.add(key);
    });
    return found;
  }
}

/** `NaN` is no change. */
function isSameValue(one: unknown, other: unknown): boolean {
  return one === other || (one !== one && other !== other);
}

/** Finds the old record for each new one in turn: by its id, or without one by its place. */
function createFinder(
  old: unknown[],
  idKey: string,
): (record: Dictionary, index: number) => unknown {
  // Made only when a record is not where it was. Each old record is given out once.
  let waiting: Map<string | undefined, unknown[]> | undefined;
  return (record, index) => {
    const inPlace = old[index];
    if (!waiting && isObject(inPlace) && inPlace[idKey] === record[idKey]) return inPlace;
    const id = idOf(record, idKey);
    if (id === undefined) return idOf(inPlace, idKey) === undefined ? inPlace : undefined;
    if (!waiting) {
      waiting = new Map();
      for (let place = old.length - 1; place >= index; place--) {
        const oldId = idOf(old[place], idKey);
        if (!waiting.has(oldId)) waiting.set(oldId, []);
        waiting.get(oldId)!.push(old[place]);
      }
    }
    return waiting.get(id)?.pop();
  };
}

export type StructuralShare = (old: unknown, next: unknown, idKey: string) => unknown;

/** Returns a function that returns `next`, made of the objects of `old` wherever those are equal. */
export function createStructuralShare(utils: Utils): StructuralShare {
  // Views of one response ask the same, so they share one comparison and its result.
  const results = new WeakMap<object, WeakMap<object, { idKey: string; value: unknown }>>();

  function compare(old: object, next: object, idKey: string): unknown {
    try {
      return new Comparison(utils, idKey).reuse(old, next, 0);
    } catch (error) {
      if (error !== TOO_DEEP) throw error;
      return isSameGraph(utils, old, next) ? old : next;
    }
  }

  return (old, next, idKey) => {
    if (old === next || !isObject(old) || !isObject(next)) return next;
    let byOld = results.get(next);
    if (!byOld) results.set(next, (byOld = new WeakMap()));
    let result = byOld.get(old);
    if (result?.idKey !== idKey)
      byOld.set(old, (result = { idKey, value: compare(old, next, idKey) }));
    return result.value;
  };
}
