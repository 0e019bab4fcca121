import type { Utils } from '../../http-once/utils';
import { isObject } from '../../util/values';
import { fieldNamesOf } from './records';

/** Whether two values are equal, at any depth and through cycles. */
export function isSameGraph(utils: Utils, oneRoot: unknown, otherRoot: unknown): boolean {
  const partners = new Map<unknown, unknown>();
  const pairs = [[oneRoot, otherRoot]];
  for (let pair = pairs.pop(); pair; pair = pairs.pop()) {
    const [one, other] = pair;
    if (one === other) continue;
    if (!isObject(one) || !isObject(other)) return false;
    if (partners.has(one)) {
      if (partners.get(one) === other) continue;
      return false;
    }
    partners.set(one, other);
    const names = fieldNamesOf(one);
    const isAlike =
      Object.getPrototypeOf(one) === Object.getPrototypeOf(other) &&
      names.length === fieldNamesOf(other).length &&
      (one instanceof Date ? Number(one) === Number(other) : utils.copyRecord(one));
    if (!isAlike) return false;
    names.forEach((name) => pairs.push([one[name], other[name]]));
  }
  return true;
}
