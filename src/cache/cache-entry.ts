import type { IHttpResponse, IPromise } from 'angular';
import type { NormalizedUrl } from '../util/url';
import { isString, tagOf } from '../util/values';
import type { RequestKey } from './request-key';

export type Response = IHttpResponse<unknown>;

/** For each shape of a result, the one promise of the callers with no options of their own. */
export interface SharedPromises {
  data?: IPromise<unknown>;
  response?: IPromise<unknown>;
}

/**
 * - `cached`: this page got it, and it serves any caller whose `ttl` it is younger than.
 * - `restored`: it was persisted, and serves only callers with a finite `ttl`.
 * - `stale`: a request was to replace it. It serves only if that request fails.
 * - `invalidated`: it serves nobody but a live query with `keepStale`.
 */
export type EntryState = 'cached' | 'restored' | 'stale' | 'invalidated';

/** What a server sent, or what was `put`. */
export interface CacheEntry {
  /** The hash of its request. */
  readonly key: string;
  readonly requestKey: RequestKey;
  /** A commit replaces it. */
  response: Response;
  readonly arrivedAt: number;
  /** When it was requested, by `Cache.tick`. A later response can be older than an earlier one. */
  readonly sequence: number;
  /** When it entered the cache, by `Cache.tick`. */
  cachedAt?: number;
  promises: SharedPromises;
  /** Its other URLs, from before or after the interceptors. */
  readonly aliases: NormalizedUrl[] | undefined;
  /** The characters or bytes of its body, which count towards `maxSize`. */
  readonly size: number;
  state: EntryState;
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
