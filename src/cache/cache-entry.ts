import type { IHttpResponse, IPromise } from 'angular';
import type { NormalizedUrl } from '../util/url';
import { isString, tagOf } from '../util/values';
import type { RequestKey } from './request-key';

export type Response = IHttpResponse<unknown>;

/** The promises of the data and of the whole response, which callers without options of their own share. */
export interface SharedPromises {
  data?: IPromise<unknown>;
  response?: IPromise<unknown>;
}

/**
 * - `cached`: this page got the response. It serves every caller whose `ttl` allows its age.
 * - `restored`: the response was persisted. It serves only callers with a finite `ttl`.
 * - `stale`: a request was sent to replace the response, which serves only if that request fails.
 * - `invalidated`: the response is outdated. Only a live query with `keepStale` shows it.
 */
export type EntryState = 'cached' | 'restored' | 'stale' | 'invalidated';

/** What a server sent, or what was `put`. */
export interface CacheEntry {
  /** The hash of the request. */
  readonly key: string;
  readonly requestKey: RequestKey;
  /** A commit replaces this object, and never edits it. */
  response: Response;
  readonly arrivedAt: number;
  /** When the request was sent, by `Cache.tick`. A response that arrives later can have older data. */
  readonly sequence: number;
  /** When the entry entered the cache, by `Cache.tick`. */
  cachedAt?: number;
  promises: SharedPromises;
  /** The request's other URLs, from before or after the interceptors. */
  readonly aliases: NormalizedUrl[] | undefined;
  /** The characters or bytes of the body, which count towards `maxSize`. */
  readonly size: number;
  state: EntryState;
  /** For `holdingRecord`: by a set of field names, the values that objects in the data have for them. */
  recordIndex?: Map<string, Set<string | undefined>>;
}

export function noPromises(): SharedPromises {
  return { data: undefined, response: undefined };
}

/** An object that a mock backend or the browser has parsed has no size that is cheap to find. */
function sizeOf(body: unknown): number {
  if (isString(body)) return body.length;
  if (tagOf(body) === 'Blob') return (body as Blob).size;
  return tagOf(body) === 'ArrayBuffer' ? (body as ArrayBuffer).byteLength : 0;
}

/** What an entry takes from its request. */
type Source = Pick<CacheEntry, 'sequence'> & Partial<Pick<CacheEntry, 'promises' | 'aliases'>>;

/** `body` is what the backend returned, if the data came from there. */
export function createEntry(
  requestKey: RequestKey,
  response: Response,
  { sequence, promises = noPromises(), aliases }: Source,
  arrivedAt: number,
  body?: unknown,
): CacheEntry {
  const key = requestKey.hash;
  return {
    key,
    requestKey,
    response,
    arrivedAt,
    sequence,
    promises,
    aliases,
    size: sizeOf(body),
    state: 'cached',
  };
}
