import type { IHttpResponse, IPromise } from 'angular';
import type { BackendResponse } from '../http-tap/backend';
import type { NormalizedUrl } from '../util/url';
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
  /** Under `share`, what the backend returned. */
  raw?: BackendResponse;
  state: EntryState;
}

export function noPromises(): SharedPromises {
  return { data: undefined, response: undefined };
}

/** What an entry takes from its request. */
type Source = Pick<CacheEntry, 'sequence'> & Partial<Pick<CacheEntry, 'promises' | 'aliases'>>;

export function createEntry(
  requestKey: RequestKey,
  response: Response,
  { sequence, promises = noPromises(), aliases }: Source,
  arrivedAt: number,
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
    state: 'cached',
  };
}
