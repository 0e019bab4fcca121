// The state of one query, and the reducer that changes it. Nothing here has a side effect.
import type { CacheEntry } from '../../cache/cache-entry';
import type { Fetch, FetchReason } from './fetch';

/** What a query is doing. */
export type Status =
  /** A `queued` query fetches later in this digest. A `closed` query never fetches again. */
  | { is: 'idle' | 'queued' | 'closed'; by?: undefined; fetch?: undefined }
  | { is: 'fetching'; by?: undefined; fetch: Fetch; hasReconnected?: boolean }
  /** The query wants to fetch, and waits for a timer or for a pending write that it shows. */
  | { is: 'paused'; by: 'debounce' | 'write'; fetch?: undefined }
  /** The request has failed, and an interceptor holds the failure, as for a login prompt. */
  | { is: 'paused'; by: 'interceptor'; fetch: Fetch };

/** Wraps the reason for a failure, which may be `undefined`. Queries of one request share the object. */
export interface Failed {
  readonly failure?: unknown;
}

/** How the last fetch ended. A `hidden failure` was covered by an interceptor or by `staleIfError`. */
export type LastOutcome = 'success' | 'hidden failure' | 'canceled' | Failed;

export interface QueryState {
  readonly status: Status;
  readonly lastOutcome: LastOutcome;
  /** The responses that the query shows. Only an infinite list has more than one. */
  readonly responses: CacheEntry[];
  /** The query opened on invalidated responses, because of `keepStale`, and still shows them. */
  readonly isKeptStale: boolean;
  /** The reason for a refetch that is wanted and has not started. */
  readonly refetchReason: FetchReason | undefined;
  /** The next fetch accepts only responses that were requested after this tick. */
  readonly after: number;
  /**
   * Set while a fetch that adds to the responses is wanted and has not started. That fetch lets one
   * refetch go first, but not a second, or steady invalidations would hold it up for ever.
   */
  readonly wantsMore: false | 'after refetch' | 'before refetch';
}

export type Action =
  /** The app or an event wants responses that were requested after the tick `after`. */
  | { type: 'request refetch'; refetchReason: FetchReason; after: number }
  | { type: 'request more' }
  /** The wanted refetch is pointless, unless the app itself has asked for it. */
  | { type: 'drop refetch' }
  | { type: 'pause'; by: 'debounce' | 'write' }
  /** An interceptor holds the failure of the request. */
  | { type: 'hold' }
  /** The reason for a pause or a hold has ended. */
  | { type: 'resume' }
  | { type: 'start'; fetch: Fetch }
  /** The browser has come online during the fetch. */
  | { type: 'reconnect' }
  /** The fetch is given up, and is to start again. */
  | { type: 'restart' }
  /** New responses have arrived, by this query's fetch or by someone else's. */
  | { type: 'succeed'; responses: CacheEntry[] }
  | { type: 'fail'; lastOutcome: LastOutcome; responses: CacheEntry[] }
  /** Shows responses without ending a fetch or clearing an error. */
  | { type: 'show'; responses: CacheEntry[] }
  /** Starts afresh on what is cached. */
  | { type: 'open'; responses: CacheEntry[]; isKeptStale: boolean }
  /** Forgets the responses and cancels the fetch, as for another user. */
  | { type: 'clear' }
  | { type: 'close' };

export const INITIAL_STATE: QueryState = {
  status: { is: 'idle' },
  lastOutcome: 'success',
  responses: [],
  isKeptStale: false,
  refetchReason: undefined,
  after: -1,
  wantsMore: false,
};

/** The tick at which the oldest of these responses was requested. */
export function oldestSequenceOf(responses: CacheEntry[]): number {
  if (responses.length === 1) return responses[0].sequence;
  return responses.reduce((oldest, { sequence }) => Math.min(oldest, sequence), Infinity);
}

/** The tick at which the newest of these responses was requested. */
export function newestSequenceOf(responses: CacheEntry[]): number {
  return responses.reduce((newest, { sequence }) => Math.max(newest, sequence), -1);
}

/** Whether the query has a fetch, or waits to start one. */
export function isActive({ status }: QueryState): boolean {
  return status.is !== 'idle' && status.is !== 'closed';
}

/** The `pending` of a live query. A wait that may never end does not count. */
export function isPending({ status: { is, by } }: QueryState): boolean {
  return is === 'queued' || is === 'fetching' || by === 'debounce';
}

export function failureOf({ lastOutcome }: QueryState): Failed | undefined {
  return typeof lastOutcome === 'string' ? undefined : lastOutcome;
}

/** What a queued query fetches next. */
export function nextFetchReason({ refetchReason, wantsMore }: QueryState): FetchReason {
  return refetchReason && wantsMore !== 'before refetch' ? refetchReason : { cause: 'next page' };
}

function wantsFetch({ refetchReason, wantsMore }: QueryState): boolean {
  return !!(refetchReason || wantsMore);
}

/** Ends any fetch or pause. The query is then queued if it wants a fetch, and idle otherwise. */
function idleOrQueued(state: QueryState): QueryState {
  const is = wantsFetch(state) ? 'queued' : 'idle';
  return state.status.is === is ? state : { ...state, status: { is } };
}

/** The first reason stands, except that a `refresh()` by the app replaces a background reason. */
function mergeReasons(
  first: FetchReason | undefined,
  second?: FetchReason,
): FetchReason | undefined {
  return second?.cause === 'refresh' ? second : (first ?? second);
}

/** Gives up the fetch, if there is one, and wants again what the fetch was for. */
function restarted(state: QueryState): QueryState {
  const reason = state.status.fetch?.reason;
  if (reason?.cause === 'next page') return idleOrQueued({ ...state, wantsMore: 'after refetch' });
  return idleOrQueued({ ...state, refetchReason: mergeReasons(state.refetchReason, reason) });
}

/** A fetch that an interceptor holds may never end, so a new wish does not wait for that fetch. */
function queuedIfFree(state: QueryState): QueryState {
  return state.status.is === 'idle' || state.status.by === 'interceptor' ? restarted(state) : state;
}

function succeeded(state: QueryState, responses: CacheEntry[]): QueryState {
  const { status, after } = state;
  const wantsMore = state.wantsMore && (status.fetch ? 'before refetch' : state.wantsMore);
  const refetchReason = oldestSequenceOf(responses) > after ? undefined : state.refetchReason;
  // Compiled to ES5, a spread would double the time that a response takes to reach a query.
  return {
    status,
    lastOutcome: 'success',
    responses,
    isKeptStale: false,
    refetchReason,
    after,
    wantsMore,
  };
}

function canceled(state: QueryState, is: 'idle' | 'closed'): QueryState {
  const lastOutcome = isActive(state) ? 'canceled' : state.lastOutcome;
  return { ...state, status: { is }, lastOutcome, refetchReason: undefined, wantsMore: false };
}

/** The one place where the state of a query changes. */
export function reduce(state: QueryState, action: Action): QueryState {
  const { status } = state;
  // With `keepPrevious`, the responses of a closed query are still shown, and so can still change.
  if (action.type === 'show') return { ...state, responses: action.responses };
  if (status.is === 'closed') return action.type === 'clear' ? { ...state, responses: [] } : state;

  switch (action.type) {
    case 'request refetch': {
      const refetchReason = mergeReasons(state.refetchReason, action.refetchReason);
      const wanting = { ...state, refetchReason, after: Math.max(state.after, action.after) };
      const skipsDebounce = action.refetchReason.cause === 'refresh' && status.by === 'debounce';
      return skipsDebounce ? idleOrQueued(wanting) : queuedIfFree(wanting);
    }
    case 'request more': {
      // Adding to stale responses would clear the error of their failed refetch, so that comes first.
      const hasRefetchFailed =
        !status.fetch &&
        state.lastOutcome !== 'success' &&
        oldestSequenceOf(state.responses) <= state.after;
      const refetchReason: FetchReason | undefined = hasRefetchFailed
        ? { cause: 'refresh' }
        : state.refetchReason;
      return queuedIfFree({ ...state, refetchReason, wantsMore: 'after refetch' });
    }
    case 'drop refetch': {
      const cause = state.refetchReason?.cause;
      if (cause === 'refresh' || cause === 'first use') return state;
      const dropped = { ...state, refetchReason: undefined };
      return status.fetch ? dropped : idleOrQueued(dropped);
    }
    case 'pause':
      return status.is === 'queued' ? { ...state, status: { is: 'paused', by: action.by } } : state;
    case 'hold':
      return wantsFetch(state)
        ? restarted(state)
        : { ...state, status: { is: 'paused', by: 'interceptor', fetch: status.fetch! } };
    case 'resume':
      return status.fetch
        ? { ...state, status: { is: 'fetching', fetch: status.fetch } }
        : idleOrQueued(state);
    case 'start': {
      const { fetch } = action;
      const started: QueryState = { ...state, status: { is: 'fetching', fetch } };
      return fetch.reason.cause === 'next page'
        ? { ...started, wantsMore: false }
        : { ...started, refetchReason: undefined };
    }
    case 'reconnect':
      return status.is === 'fetching'
        ? { ...state, status: { ...status, hasReconnected: true } }
        : state;
    case 'restart':
      return restarted(state);
    case 'succeed':
      return idleOrQueued(succeeded(state, action.responses));
    case 'fail': {
      const { lastOutcome, responses } = action;
      // The request may have failed only because it was sent before the network was back.
      const retry: FetchReason | undefined =
        status.is === 'fetching' && status.hasReconnected ? { cause: 'reconnect' } : undefined;
      const refetchReason = state.refetchReason ?? retry;
      return idleOrQueued({ ...state, lastOutcome, responses, refetchReason, wantsMore: false });
    }
    case 'open':
      return { ...INITIAL_STATE, responses: action.responses, isKeptStale: action.isKeptStale };
    case 'clear':
      return canceled({ ...INITIAL_STATE, status }, 'idle');
    case 'close':
      return canceled(state, 'closed');
  }
}
