import { type Dictionary, isArray, isObject } from '../util/values';

export const hasOwn = (value: unknown, name: string): value is Dictionary =>
  value != null && Object.prototype.hasOwnProperty.call(value, name);

/** Reads the field `a.b` if there is one, and else the field `b` of `a`. */
export function fieldReader(path: string): (record: Dictionary) => unknown {
  const steps = path.split('.');
  return (record) =>
    hasOwn(record, path)
      ? record[path]
      : steps.reduce<unknown>(
          (value, step) => (hasOwn(value, step) ? value[step] : undefined),
          record,
        );
}

/** As `String(value)`, which would throw on a record with a field named `toString`. */
export function textOf(value: unknown): string {
  if (isArray(value)) return value.map((item) => (item === null ? '' : textOf(item))).join();
  return isObject(value) ? '[object Object]' : String(value);
}

/** A value for `<` and `>`, which compare as numbers unless both sides are text. */
export function comparable(value: unknown): string {
  return (isObject(value) ? textOf(value) : value) as string;
}
