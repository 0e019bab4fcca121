import type { Utils } from '../../http-once/utils';
import { isObject } from '../../util/values';
import { share, TOO_DEEP } from './comparison';
import { isDeepEqual } from './equality';
import type { Layout } from './records';

/** A bulk action makes thousands of comparisons in one digest, and their lists must not all be kept. */
const MAX_MEMOIZED = 20;

/**
 * Returns data that equals `next`, and that reuses each object of `old` that has not changed, so that
 * watchers and `ng-repeat` have nothing to do for that object.
 */
export function structuralShare(
  utils: Utils,
  old: unknown,
  next: unknown,
  layout: Layout,
): unknown {
  try {
    return share({ utils, layout, isCopyable: new Map(), stack: [], stackSize: 0 }, old, next, 0);
  } catch (error) {
    if (error !== TOO_DEEP) throw error;
    // The parts of cyclic data refer to each other, so old and new parts cannot be mixed.
    return isDeepEqual(utils, old, next) ? old : next;
  }
}

function isSameLayout(one: Layout, other: Layout): boolean {
  return (
    one.idKey === other.idKey && one.items === other.items && one.trackRows === other.trackRows
  );
}

export type Share = (old: unknown, next: unknown, layout: Layout) => unknown;

/**
 * Returns a `structuralShare` that remembers its results, so that all the queries of one response
 * get one value from one comparison. It forgets them when `batch` runs, which frees the old data.
 */
export function memoizeShare(utils: Utils, batch: { add(job: () => void): void }): Share {
  const results = new Map<object, { old: object; layout: Layout; value: unknown }>();
  const forget = (): void => results.clear();
  return (old, next, layout) => {
    if (old === next || !isObject(old) || !isObject(next)) return next;
    const known = results.get(next);
    if (known?.old === old && isSameLayout(known.layout, layout)) return known.value;
    const value = structuralShare(utils, old, next, layout);
    if (results.size > MAX_MEMOIZED) forget();
    results.set(next, { old, layout, value });
    batch.add(forget);
    return value;
  };
}
