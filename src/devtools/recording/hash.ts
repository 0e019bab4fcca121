import { isObject, isString, tagOf } from '../../util/values';

/** Stands for a text that must not be kept, as it may be large or secret. Two lanes of FNV-1a. */
export function hashOf(text: string): string {
  let one = 0x811c9dc5;
  let other = text.length;
  for (let index = 0; index < text.length; index++) {
    const code = text.charCodeAt(index);
    one = Math.imul(one ^ code, 0x01000193);
    other = Math.imul(other ^ code, 0x5bd1e995);
  }
  return `${one.toString(36)} ${other.toString(36)}`;
}

/** A body as text, or `undefined` where its content cannot be read, as that of a `Blob`. */
export function textOf(body: unknown): string | undefined {
  if (isString(body)) return body;
  if (isObject(body) && !/^(Object|Array)$/.test(tagOf(body))) return undefined;
  try {
    // From a mock, or with `responseType: 'json'`.
    return JSON.stringify(body) ?? '';
  } catch {
    return undefined;
  }
}
