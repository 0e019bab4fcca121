import { type Dictionary, isArray, isObject, isString } from '../../util/values';
import { hashOf, textOf } from './hash';

/** A short body with an empty list in it says that nothing was found. */
const LONGEST_EMPTY_BODY = 200;
const NAMING_FIELD = /^(_?id|slug|key|code|name|user_?name|login|handle)$/i;

/** The names of the fields of a JSON body, as hashes. */
interface Shape {
  readonly fields: string;
  /** Of the first record in its list, unless it has no list or an empty one. */
  readonly recordFields: string | undefined;
}

/** What Findings keeps of the body of a response. */
export interface Body {
  readonly hash: string;
  /** Many different requests would get this body. */
  readonly isEmpty: boolean;
  /** It is a whole HTML page, which `share` does not cache. */
  readonly isPage: boolean;
  /** Only a JSON object or array has one. */
  readonly shape: Shape | undefined;
  /** If it is one record, the hashes of its id, slug or name. */
  readonly names: string[];
}

function fieldsOf(value: unknown): string {
  if (isArray(value)) return 'array';
  return isObject(value) ? hashOf(Object.keys(value).sort().join()) : typeof value;
}

function parse(text: string): Dictionary | unknown[] | undefined {
  // `$http` strips this prefix, which guards against JSON hijacking.
  const json = text.replace(/^\)\]\}',?\n/, '');
  if (!/^\s*[[{]/.test(json)) return undefined;
  try {
    return JSON.parse(json) as Dictionary | unknown[];
  } catch {
    return undefined;
  }
}

function shapeOf(data: Dictionary | unknown[]): Shape {
  const list = isArray(data) ? data : Object.values(data).find(isArray);
  return { fields: fieldsOf(data), recordFields: list?.length ? fieldsOf(list[0]) : undefined };
}

/** A record may be wrapped, as in `{ article: { slug } }`. */
function namesOf(data: unknown): string[] {
  if (!isObject(data) || isArray(data)) return [];
  const fields = Object.entries(data);
  if (fields.length === 1 && isObject(fields[0][1])) return namesOf(fields[0][1]);
  return fields.flatMap(([field, value]) =>
    isString(value) && NAMING_FIELD.test(field) ? hashOf(value) : [],
  );
}

/** `undefined` where the content cannot be read, as that of a `Blob`. */
export function summarize(body: unknown): Body | undefined {
  const text = textOf(body);
  if (text === undefined) return undefined;
  const data = parse(text);
  return {
    hash: hashOf(text),
    isEmpty:
      text.length <= LONGEST_EMPTY_BODY && /\[\s*\]|^\s*(\{\s*\}|null|false|0)?\s*$/.test(text),
    isPage: /^\s*<(!doctype html|html)/i.test(text),
    shape: data && shapeOf(data),
    names: namesOf(data),
  };
}

/** Whether one place on the screen could show either body. An empty list fits any other list. */
export function haveOneShape({ shape: one }: Body, { shape: other }: Body): boolean {
  if (!one || one.fields !== other?.fields) return false;
  return !one.recordFields || !other.recordFields || one.recordFields === other.recordFields;
}
