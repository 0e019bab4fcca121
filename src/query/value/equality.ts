import type { Utils } from '../../http-once/utils';
import { isObject } from '../../util/values';
import { fieldNamesOf, haveSameItems } from './records';

/** Whether two values are equal, with their keys in the same order, at any depth and through cycles. */
export function isDeepEqual(utils: Utils, oneRoot: unknown, otherRoot: unknown): boolean {
  // Each object of the first value must match one object of the second, wherever it occurs.
  const matches = new Map<unknown, unknown>();
  const pairs = [[oneRoot, otherRoot]];
  for (let pair = pairs.pop(); pair; pair = pairs.pop()) {
    const [one, other] = pair;
    if (one === other) continue;
    if (!isObject(one) || !isObject(other)) return false;
    if (matches.has(one)) {
      if (matches.get(one) === other) continue;
      return false;
    }
    matches.set(one, other);
    const names = fieldNamesOf(one);
    // An object that cannot be copied has hidden state, which may differ.
    const isSameShape =
      Object.getPrototypeOf(one) === Object.getPrototypeOf(other) &&
      haveSameItems(names, fieldNamesOf(other)) &&
      (one instanceof Date ? Number(one) === Number(other) : utils.copyRecord(one));
    if (!isSameShape) return false;
    for (const name of names) pairs.push([one[name], other[name]]);
  }
  return true;
}
