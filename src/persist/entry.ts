// The stored format, which docs/persist.md describes: a line of JSON about the response, then its data.
import type { CacheEntry } from '../cache/cache-entry';
import type { Target } from '../cache/invalidation';
import { type Dictionary, fill, isArray, isNumber, isPlainObject, isString } from '../util/values';
import { fromJson, type Path, toJson } from './json';
import type { Settings } from './options';

const FORMAT = 1;

/** All that is needed to tidy or invalidate, so that a start parses no data. */
export interface Head extends Target {
  format: typeof FORMAT;
  version: string;
  arrivedAt: number;
  status: number;
  statusText: string;
  /** By lower-case name. */
  headers: Dictionary<string>;
  dates: Path[];
  /** A write has begun since, whose end the page may not live to see. */
  outdated?: true;
  /** Of the data, by which an entry that was cut short is known. */
  length: number;
}

export interface Entry {
  text: string;
  /** An entry that cannot be read has none. */
  head: Head | undefined;
}

/** Throws for data that JSON cannot hold. */
export function entryOf(
  { requestKey, response, arrivedAt }: CacheEntry,
  settings: Settings,
): Entry {
  const { text, dates } = toJson(response.data);
  const names = settings.headers
    .map((name) => name.toLowerCase())
    .filter((name) => isString(response.headers(name)));
  const head: Head = {
    format: FORMAT,
    version: String(settings.version),
    url: requestKey.url,
    address: requestKey.address,
    name: requestKey.name,
    arrivedAt,
    status: response.status,
    statusText: response.statusText,
    headers: fill({}, names, (name) => response.headers(name)),
    dates,
    length: text.length,
  };
  return join(head, text);
}

function join(head: Head, dataText: string): Entry {
  return { head, text: `${JSON.stringify(head)}\n${dataText}` };
}

function dataTextOf(text: string, { length }: Head): string {
  return text.slice(text.length - length);
}

export function asStale(text: string, head: Head): Entry {
  return join({ ...head, outdated: true }, dataTextOf(text, head));
}

/** Whether its data is more than a text. */
export function holdsJson(entry: Entry | undefined): boolean {
  return !!entry?.head && dataTextOf(entry.text, entry.head).charAt(0) !== '"';
}

function isHead(head: unknown, dataLength: number): head is Head {
  return (
    isPlainObject(head) &&
    head.format === FORMAT &&
    head.length === dataLength &&
    [head.version, head.url, head.address].every(isString) &&
    [head.arrivedAt, head.status].every(isNumber) &&
    isPlainObject(head.headers) &&
    isArray(head.dates)
  );
}

export function readEntry(text: string): Entry {
  const lineEnd = text.indexOf('\n');
  try {
    const head: unknown = JSON.parse(text.slice(0, lineEnd));
    return { text, head: isHead(head, text.length - lineEnd - 1) ? head : undefined };
  } catch {
    return { text, head: undefined };
  }
}

/** `undefined` if it cannot be read. */
export function readData(text: string, head: Head): unknown {
  try {
    return fromJson({ text: dataTextOf(text, head), dates: head.dates });
  } catch {
    return undefined;
  }
}
