import { isArray, isObject, tagOf } from '../../util/values';
import { BOOKKEEPING } from '../preview';

/** Of larger data, the fields nearest the top are watched. */
const MOST_FIELDS = 5000;

/** One object of the data, as it was. */
interface Part {
  readonly object: object;
  /** As `results[].author`. */
  readonly path: string;
  readonly names: string[];
  readonly values: unknown[];
  /** How many fields it had, watched or not. */
  readonly size: number;
}

export type DataSnapshot = Part[];

function hasFields(value: unknown): value is object {
  return isObject(value) && /^(Object|Array)$/.test(tagOf(value));
}

function namesOf(object: object): string[] {
  return Object.keys(object).filter((name) => !BOOKKEEPING.test(name));
}

function sizeOf(object: object): number {
  return (isArray(object) ? object : namesOf(object)).length;
}

/** It runs no getter, which could throw or give something new each time. */
function valueOf(object: object, name: string): unknown {
  const value: unknown = Object.getOwnPropertyDescriptor(object, name)?.value;
  return value instanceof Date ? value.getTime() : value;
}

function pathTo({ object, path }: Pick<Part, 'object' | 'path'>, name: string): string {
  if (isArray(object)) return `${path}[]`;
  return path ? `${path}.${name}` : name;
}

export function snapshotOf(data: unknown): DataSnapshot {
  const parts: Part[] = [];
  const seen = new Set([data]);
  const queue = hasFields(data) ? [{ object: data, path: '' }] : [];
  for (let room = MOST_FIELDS; room > 0 && parts.length < queue.length;) {
    const next = queue[parts.length];
    const { object } = next;
    // A long list leaves room for the fields of its first records.
    const names = isArray(object)
      ? Array.from({ length: Math.min(object.length, Math.ceil(room / 2)) }, (_, at) => `${at}`)
      : namesOf(object).slice(0, room);
    const values = names.map((name) => valueOf(object, name));
    parts.push({ ...next, names, values, size: sizeOf(object) });
    room -= names.length;
    values.forEach((value, index) => {
      if (!hasFields(value) || seen.has(value)) return;
      seen.add(value);
      queue.push({ object: value, path: pathTo(next, names[index]) });
    });
  }
  return parts;
}

function changedIn(part: Part): string[] {
  const { names, object, size, values } = part;
  const changed = names.filter((name, index) => !Object.is(valueOf(object, name), values[index]));
  if (isArray(object)) return changed.length > 0 || object.length !== size ? [''] : [];
  // New fields come last.
  return changed.concat(namesOf(object).slice(size));
}

/** The paths of the fields that were changed, added or deleted since. */
export function changedFields(snapshot: DataSnapshot): string[] {
  return snapshot.flatMap((part) => changedIn(part).map((name) => pathTo(part, name)));
}
