import { type Dictionary, isArray, isObject, tagOf } from './values';

/** The fields that identify a record, each as the text of an id. */
export type Where = Dictionary<string>;

/** Ids compare as text. A missing or a cyclic value is no id. */
export function idText(id: unknown): string | undefined {
  if (id == null) return undefined;
  try {
    return isObject(id) ? JSON.stringify(id) : String(id);
  } catch {
    return undefined;
  }
}

/** Whether a test passes for an object or an array in the data, at any depth and through cycles. */
export function someObject(data: unknown, test: (object: Dictionary) => unknown): boolean {
  const seen = new Set<unknown>();
  const waiting = [data];
  while (waiting.length) {
    const value = waiting.pop();
    if (!isObject(value) || seen.has(value)) continue;
    if (test(value)) return true;
    seen.add(value);
    if (isArray(value) || tagOf(value) === 'Object')
      for (const name of Object.keys(value)) {
        const child = value[name];
        if (isObject(child)) waiting.push(child);
      }
  }
  return false;
}

/** Whether the data has such a record in it. */
export function holds(data: unknown, where: Where): boolean {
  const names = Object.keys(where);
  return someObject(data, (object) => names.every((name) => idText(object[name]) === where[name]));
}
