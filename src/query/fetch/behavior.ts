// How a kind of query plugs in. `$query` uses `SINGLE_REQUEST`, and `$query.pages` an `InfiniteList`.
import type { IPromise } from 'angular';
import type { CacheEntry } from '../../cache/cache-entry';
import type { RequestKey } from '../../cache/request-key';
import type { Call } from '../../http-once/call';
import type { FetchCause, RequestPlan } from './fetch';
import type { Failed, QueryState } from './state';

/** A query, as its behavior sees it. */
export interface BehaviorQuery {
  readonly state: QueryState;
  readonly requestKey: RequestKey;
  /** Whether a response to this request is a response to the query's own call. */
  isOwnRequest(requestKey: RequestKey): boolean;
  /** Asks for a fetch with the cause `next page`. */
  requestMore(): void;
}

/** A live query, as its behavior sees it. */
export interface BehaviorObserver {
  /** The query of the request as it is now, or `undefined` if there is nothing to request. */
  currentQuery(): BehaviorQuery | undefined;
  /** The live object's `promise`. */
  promise(): IPromise<unknown>;
  /** A promise of the first outcome after which `isDone` returns true. */
  promiseWhen(isDone: () => boolean): IPromise<unknown>;
}

/** The responses to show from now on, or what the query must do instead. */
export type Reception = CacheEntry[] | 'ignore' | 'refetch' | 'restart fetch';

/**
 * Everything in which one kind of live query differs from another. One behavior serves all the
 * requests of a live query. A commit copies the list of responses but keeps the entries, so what a
 * behavior knows about a response belongs in a `WeakMap` by entry.
 */
export interface QueryBehavior {
  /** Whether each response is a part of one longer list, which limits what a commit may do. */
  readonly isPaged: boolean;

  // Called by `QueryMachine`:

  /** Which requests a new query looks up in the cache. */
  planOpen(call: Call, requestKey: RequestKey): RequestPlan;
  /** Which requests a fetch makes, for a query that shows the responses `shown`. */
  planFetch(call: Call, shown: CacheEntry[], cause: FetchCause): RequestPlan;
  /** What to do with a response that has entered the cache, whoever fetched or `put` it. */
  receiveEntry(entry: CacheEntry, query: BehaviorQuery, isPut: boolean): Reception;
  onClose?(query: BehaviorQuery): void;

  // Called by `DerivedValue`:

  /** The data of all responses as one value, to which updates are applied. */
  join(responses: CacheEntry[]): unknown;
  /** The live object's `data`, where that is not the joined and updated data itself. */
  toData?(updated: unknown, responses: CacheEntry[], hasUpdates: boolean): unknown;
  /** What `select` gets, where that is not the joined and updated data itself. */
  toValue?(updated: unknown): unknown;

  // Called by `QueryObserver`:

  /** Gives a new live object further members. */
  addMembers?(live: object, observer: BehaviorObserver): void;
  /** Brings those members up to date. Returns a failure of the behavior's own, to show as `error`. */
  updateMembers?(live: object, state: QueryState): Failed | undefined;
}

function planOneRequest(call: Call): RequestPlan {
  const responses: CacheEntry[] = [];
  return {
    nextCall: () => (responses.length ? undefined : call),
    add: (entry) => responses.push(entry),
    result: () => responses,
  };
}

/** The behavior of an ordinary query, which has one request and shows its newest response. */
export const SINGLE_REQUEST: QueryBehavior = {
  isPaged: false,
  planOpen: planOneRequest,
  planFetch: planOneRequest,
  receiveEntry(entry, query): Reception {
    const [shown] = query.state.responses;
    const isNewer = !shown || shown.sequence < entry.sequence;
    return isNewer && query.isOwnRequest(entry.requestKey) ? [entry] : 'ignore';
  },
  join: (responses) => responses[0].response.data,
};
