import type { CacheEntry } from '../../cache/cache-entry';
import type { Cause, PageFetch } from './fetch';

/** A `twin` is another live query of the same request. */
export type Pause = 'debounce' | 'twin' | 'write';

/** What a query is doing. */
export type Status =
  /** `queued` fetches later in this digest. `closed` is for good: its observer has left. */
  | { is: 'idle' | 'queued' | 'closed'; by?: undefined; fetch?: undefined }
  | { is: 'fetching'; by?: undefined; fetch: PageFetch; hasReconnected?: boolean }
  | { is: 'paused'; by: Pause; fetch?: undefined }
  | { is: 'paused'; by: 'interceptor'; fetch: PageFetch };

/** A wrapper, since the reason may be `undefined`. Queries that share a failure share this object. */
export interface Failed {
  readonly failure?: unknown;
}

/** How its last fetch ended. A `hidden` failure is one that an interceptor or `staleIfError` covered. */
export type LastOutcome = 'success' | 'hidden failure' | 'canceled' | Failed;

export interface QueryState {
  readonly status: Status;
  readonly outcome: LastOutcome;
  /** The server's responses. An ordinary query has one at most. */
  readonly pages: CacheEntry[];
  /** Why it is to fetch its pages as soon as it may. */
  readonly refetch: Cause | undefined;
  /** Only a response that was requested after this will do for the next fetch. */
  readonly after: number;
  readonly wantsNextPage: boolean;
}

export type Action =
  | { type: 'want'; cause: Cause; after: number }
  | { type: 'start'; fetch: PageFetch }
  | { type: 'pause'; by: Pause }
  /** `show` has pages that are no outcome of a fetch. With `succeed` it may be somebody else's fetch. */
  | { type: 'show' | 'succeed'; pages: CacheEntry[] }
  | { type: 'fail'; outcome: LastOutcome; pages: CacheEntry[] }
  | { type: 'want next page' | 'hold' | 'resume' | 'reconnect' | 'drop fetch' | 'drop refetch' }
  /** After `clear`, a canceled fetch is still the last outcome. After `reset` there is none. */
  | { type: 'clear' | 'reset' | 'close' };

export const INITIAL_STATE: QueryState = {
  status: { is: 'idle' },
  outcome: 'success',
  pages: [],
  refetch: undefined,
  after: -1,
  wantsNextPage: false,
};

/** When the oldest of these was requested. */
export function oldestOf(pages: CacheEntry[]): number {
  if (pages.length === 1) return pages[0].sequence;
  let oldest = Infinity;
  for (const { sequence } of pages) oldest = Math.min(oldest, sequence);
  return oldest;
}

/** When the newest of these was requested. */
export function newestOf(pages: CacheEntry[]): number {
  return pages.reduce((newest, { sequence }) => Math.max(newest, sequence), -1);
}

/** Whether it has a fetch, or waits to start one. */
export function isActive({ status }: QueryState): boolean {
  return status.is !== 'idle' && status.is !== 'closed';
}

export function isPending({ status }: QueryState): boolean {
  const { is, by } = status;
  return is === 'queued' || is === 'fetching' || by === 'debounce' || by === 'twin';
}

export function isLoadingMore({ status, wantsNextPage }: QueryState): boolean {
  return wantsNextPage || (status.is === 'fetching' && status.fetch.cause === 'next page');
}

export function failureOf({ outcome }: QueryState): Failed | undefined {
  return typeof outcome === 'string' ? undefined : outcome;
}

function wantsFetch({ refetch, wantsNextPage }: QueryState): boolean {
  return !!refetch || wantsNextPage;
}

/** Without a fetch or a pause. */
function ready(state: QueryState): QueryState {
  const is = wantsFetch(state) ? 'queued' : 'idle';
  return state.status.is === is ? state : { ...state, status: { is } };
}

/** What the fetch was for is wanted again. */
function withoutFetch(state: QueryState): QueryState {
  const cause = state.status.fetch?.cause;
  if (cause === 'next page') return ready({ ...state, wantsNextPage: true });
  return ready({ ...state, refetch: cause === 'refresh' ? cause : (state.refetch ?? cause) });
}

/** A fetch that an interceptor holds may never end, so nothing waits for it. */
function queued(state: QueryState): QueryState {
  return state.status.is === 'idle' || state.status.by === 'interceptor'
    ? withoutFetch(state)
    : state;
}

function withResponse(state: QueryState, pages: CacheEntry[]): QueryState {
  const { status, after, wantsNextPage } = state;
  const refetch = oldestOf(pages) > after ? undefined : state.refetch;
  // A spread would take as long as all the rest of a response's way to a query.
  return { status, outcome: 'success', pages, refetch, after, wantsNextPage };
}

function canceled(state: QueryState, is: 'idle' | 'closed'): QueryState {
  const outcome = isActive(state) ? 'canceled' : state.outcome;
  return { ...state, status: { is }, outcome, refetch: undefined, wantsNextPage: false };
}

/** The one place where the state of a query changes. */
export function reduce(state: QueryState, action: Action): QueryState {
  const { status } = state;
  if (status.is === 'closed') {
    // It may still be shown, as a previous value.
    if (action.type === 'show') return { ...state, pages: action.pages };
    return action.type === 'clear' ? { ...state, pages: [] } : state;
  }

  switch (action.type) {
    case 'want': {
      // A refresh is the user's own wish: it waits for no debounce, and is no background work.
      const isRefresh = action.cause === 'refresh';
      const refetch = isRefresh ? action.cause : (state.refetch ?? action.cause);
      const wanting = { ...state, refetch, after: Math.max(state.after, action.after) };
      return isRefresh && status.by === 'debounce' ? ready(wanting) : queued(wanting);
    }
    case 'want next page': {
      if (isLoadingMore(state)) return state;
      // A page that is added to stale ones would hide that their refetch has failed.
      const isOwed =
        !status.fetch && state.outcome !== 'success' && oldestOf(state.pages) <= state.after;
      return queued({ ...state, refetch: isOwed ? 'refresh' : state.refetch, wantsNextPage: true });
    }
    case 'pause':
      return status.is === 'queued' ? { ...state, status: { is: 'paused', by: action.by } } : state;
    case 'hold':
      return wantsFetch(state)
        ? withoutFetch(state)
        : { ...state, status: { is: 'paused', by: 'interceptor', fetch: status.fetch! } };
    case 'resume':
      return status.fetch
        ? { ...state, status: { is: 'fetching', fetch: status.fetch } }
        : ready(state);
    case 'start':
      return {
        ...state,
        status: { is: 'fetching', fetch: action.fetch },
        refetch: undefined,
        wantsNextPage: state.wantsNextPage && action.fetch.cause !== 'next page',
      };
    case 'reconnect':
      return status.is === 'fetching'
        ? { ...state, status: { ...status, hasReconnected: true } }
        : state;
    case 'drop fetch':
      return withoutFetch(state);
    case 'drop refetch': {
      if (state.refetch === 'refresh' || state.refetch === 'first use') return state;
      const content = { ...state, refetch: undefined };
      return status.fetch ? content : ready(content);
    }
    case 'show':
      return { ...state, pages: action.pages };
    case 'succeed':
      return ready(withResponse(state, action.pages));
    case 'fail': {
      // The request may have failed only because it left before the network was back.
      const retry = status.is === 'fetching' && status.hasReconnected ? 'reconnect' : undefined;
      const { outcome, pages } = action;
      const refetch = state.refetch ?? retry;
      return ready({ ...state, outcome, pages, refetch, wantsNextPage: false });
    }
    case 'clear':
      return canceled({ ...INITIAL_STATE, status }, 'idle');
    case 'reset':
      return INITIAL_STATE;
    case 'close':
      return canceled(state, 'closed');
  }
}
