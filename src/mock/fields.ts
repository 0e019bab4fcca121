import { type Dictionary, fill, isArray, isObject } from '../util/values';

export const hasOwn = (value: unknown, name: string): value is Dictionary =>
  value != null && Object.prototype.hasOwnProperty.call(value, name);

export function ownField(value: unknown, name: string): unknown {
  return hasOwn(value, name) ? value[name] : undefined;
}

/** A new record with the fields of all the given ones. Later ones win. */
export function merge(...records: Dictionary[]): Dictionary {
  return records.reduce(
    (merged, record) => fill(merged, Object.keys(record), (field) => record[field]),
    {},
  );
}

export function withField(record: Dictionary, name: string, value: unknown): Dictionary {
  return fill(merge(record), [name], () => value);
}

/** Reads the field `a.b` if there is one, and else the field `b` of `a`. */
export function fieldReader(path: string): (record: Dictionary) => unknown {
  const steps = path.split('.');
  return (record) => {
    if (hasOwn(record, path)) return record[path];
    let value: unknown = record;
    for (let index = 0; index < steps.length && value !== undefined; index++) {
      value = ownField(value, steps[index]);
    }
    return value;
  };
}

/** Tells whether any of the records has a field. Unknown names cost one scan between them. */
export function fieldFinder(records: Dictionary[]): (path: string) => boolean {
  let topNames: Set<string> | undefined;
  return (path) => {
    if (topNames && !topNames.has(path) && !topNames.has(path.split('.', 1)[0])) return false;
    const read = fieldReader(path);
    if (records.some((record) => read(record) !== undefined)) return true;
    topNames ??= namesIn(records);
    return false;
  };
}

function namesIn(records: Dictionary[]): Set<string> {
  const names = new Set<string>();
  records.forEach((record) => Object.keys(record).forEach((name) => names.add(name)));
  return names;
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
