import type { Utils } from '../../http-once/utils';
import { type Dictionary, isFunction } from '../../util/values';
import { isBookkeeping, isRecord } from './records';

/**
 * Returns `data` with a copy of all that was not in `original`, since the app may go on to edit its
 * own objects. Unless `keepsClasses`, the copies are plain data, as a response of `$http` is.
 */
export function adopt(
  utils: Utils,
  data: unknown,
  original: unknown,
  keepsClasses: boolean,
): unknown {
  const copies = new Map<object, object>();
  // A transform may have given the response classes of its own.
  const classes = new Set<unknown>();
  utils.someObject(original, (object) => {
    copies.set(object, object);
    classes.add(object.constructor);
  });
  const adopted = utils.deepCopy(data, copies);

  function makePlain(record: Dictionary): void {
    if (record.constructor !== Object && classes.has(record.constructor)) return;
    Object.setPrototypeOf(record, Object.prototype);
    for (const name of Object.keys(record))
      if (isBookkeeping(name) || isFunction(record[name])) delete record[name];
  }

  if (!keepsClasses)
    copies.forEach((copy, source) => copy !== source && isRecord(copy) && makePlain(copy));
  return adopted;
}
