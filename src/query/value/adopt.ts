import type { Utils } from '../../http-once/utils';
import { type Dictionary, isFunction } from '../../util/values';
import { isBookkeeping, isRecord } from './records';

/**
 * Makes the result of a commit safe to cache. Each object of `data` that was not in the `original`
 * response is copied, since the app may go on to edit its own objects. Unless `keepsClasses` is
 * set, the copies are plain data, as a response of `$http` is.
 */
export function adopt(
  utils: Utils,
  data: unknown,
  original: unknown,
  keepsClasses: boolean,
): unknown {
  const copies = new Map<object, object>();
  // A response transform may have made class instances. New instances of those classes keep their class.
  const originalClasses = new Set<unknown>();
  utils.someObject(original, (object) => {
    copies.set(object, object);
    originalClasses.add(object.constructor);
  });
  const adopted = utils.deepCopy(data, copies);

  function makePlain(record: Dictionary): void {
    if (record.constructor !== Object && originalClasses.has(record.constructor)) return;
    Object.setPrototypeOf(record, Object.prototype);
    for (const name of Object.keys(record))
      if (isBookkeeping(name) || isFunction(record[name])) delete record[name];
  }

  if (!keepsClasses)
    copies.forEach((copy, source) => copy !== source && isRecord(copy) && makePlain(copy));
  return adopted;
}
