import type { IPromise } from 'angular';
import type { CacheEntry } from '../../cache/cache-entry';
import type { Outcome } from '../../cache/flight';
import type { AppliedInvalidation } from '../../cache/invalidation';
import type { RequestKey } from '../../cache/request-key';
import type { Call } from '../../http-once/call';
import type { LiveOptions } from '../types';
import { Overlay } from '../updates/overlay';
import type { Write } from '../updates/writes';
import type { Layout } from '../value/records';
import type { BehaviorQuery, QueryBehavior } from './behavior';
import { findCachedStart } from './cached-start';
import type { QueryClient } from './client';
import { Fetch, type FetchCause } from './fetch';
import { actionForFailure, callFor } from './fetch-rules';
import type { QueryLayout } from './layouts';
import type { Revisit } from './page-events';
import type { RegisteredQuery } from './registry';
import {
  type Action,
  INITIAL_STATE,
  isActive,
  nextFetchReason,
  oldestSequenceOf,
  type QueryState,
  reduce,
} from './state';

/** The options of a live query that its queries read, with defaults filled in. */
export type MachineOptions = LiveOptions & Layout & { behavior: QueryBehavior };

/** What a query needs of its observer. */
export interface QueryListener {
  /** Whether the live query shows a response, which may be of its previous request. */
  hasValue(): boolean;
  /** The batch lets the query fetch now. The observer first checks that the request is unchanged. */
  onReadyToFetch(): void;
  /** With `settledUpTo`, there is an outcome for whoever asked for data before that tick. */
  onChange(settledUpTo?: number): void;
}

/** One request of one live query. It turns events into actions for the reducer in `state.ts`. */
export class QueryMachine implements RegisteredQuery, BehaviorQuery {
  state: QueryState = INITIAL_STATE;
  overlay: Overlay;
  readonly layout: QueryLayout;
  /** The URL of the last request, for `onError`. */
  lastUrl: string | undefined;
  private debounceTimer: IPromise<unknown> | undefined;

  constructor(
    private client: QueryClient,
    private listener: QueryListener,
    private options: MachineOptions,
    public call: Call,
    public requestKey: RequestKey,
  ) {
    const { behavior, idKey, items, trackRows } = options;
    this.layout = { idKey, items, trackRows, isPaged: behavior.isPaged };
    this.overlay = this.createOverlay();
  }

  // What the observer asks for:

  /** Shows what is cached, however old it is, and queues a fetch unless it is fresh. */
  open(): void {
    const { call, client, options } = this;
    // A commit may be applied to a cached response now, and needs this query's layout for that.
    client.openQueries.set(this);
    const plan = options.behavior.planOpen(call, this.requestKey);
    const start = findCachedStart(client, plan, options.keepStale, () => this.createOverlay());
    const { responses, isKeptStale } = start;
    const after = call.options.force ? client.cache.tick() : start.refetchAfter;
    const actions: Action[] = [{ type: 'open', responses, isKeptStale }];
    if (after !== undefined)
      actions.push({ type: 'request refetch', refetchReason: { cause: 'first use' }, after });
    this.overlay = start.overlay;
    this.dispatch(actions);
  }

  /** The query fetches no more. It still follows writes, since `keepPrevious` may show it. */
  close(): void {
    this.options.behavior.onClose?.(this);
    this.dispatch([{ type: 'close' }], isActive(this.state) ? Infinity : undefined);
  }

  /** Follows `close`, once the query is no longer shown. */
  leaveRegistry(): void {
    const { layouts, openQueries } = this.client;
    this.state.responses.forEach((entry) => layouts.remember(entry, this.layout));
    openQueries.delete(this);
  }

  /** Asks for responses that are requested after a tick, which by default is now. */
  requestFetch(cause: FetchCause, after = this.client.cache.tick()): void {
    this.dispatch([{ type: 'request refetch', refetchReason: { cause }, after }]);
  }

  requestMore(): void {
    this.dispatch([{ type: 'request more' }]);
  }

  /** Delays a queued fetch. */
  delayFetch(ms: number): void {
    if (this.state.status.is !== 'queued') return;
    const resume = (): void => this.dispatch([{ type: 'resume' }]);
    if (ms < Infinity) this.debounceTimer = this.client.runtime.get('$timeout')(resume, ms);
    this.dispatch([{ type: 'pause', by: 'debounce' }]);
  }

  fetchIfQueued(): void {
    const { after, responses, status } = this.state;
    if (status.is !== 'queued') return;
    const { backgroundConfig, behavior } = this.options;
    const reason = nextFetchReason(this.state);
    const call = callFor(this.call, reason.cause, this.listener.hasValue(), backgroundConfig);
    const plan = behavior.planFetch(call, responses, reason.cause);
    const fetch: Fetch = new Fetch(this.client, reason, plan, after, {
      onHoldChanged: () => this.onHoldChanged(fetch),
      onEnd: (fetchFailure) => this.onFetchEnded(fetch, fetchFailure),
    });
    this.dispatch([{ type: 'start', fetch }]);
    fetch.proceed();
  }

  isOwnRequest({ hash, name, url }: RequestKey): boolean {
    if (hash === this.requestKey.hash) return true;
    if (url !== this.requestKey.url || name !== undefined) return false;
    try {
      // The default headers may have changed since the query's key was made.
      return this.client.http.keys.keyOf(this.call).hash === hash;
    } catch {
      return false;
    }
  }

  // Events of the cache, the page and writes, which `RegisteredQuery` describes:

  onCached(entry: CacheEntry, isPut: boolean): void {
    const { fetch } = this.state.status;
    const responses = this.options.behavior.receiveEntry(entry, this, isPut);
    if (responses === 'restart fetch') return this.dispatch([{ type: 'restart' }]);
    if (responses === 'ignore' || (fetch && fetch.sequence > entry.sequence)) return;
    // The refetch takes this response from the cache, if the response is still valid by then.
    if (responses === 'refetch' || this.mustWaitForWrite() || this.isUndoneBy([entry]))
      return this.dispatch([this.invalidationAction(entry.requestKey.url, entry.sequence - 1)]);

    const state = reduce(this.state, { type: 'succeed', responses });
    // One of several responses is no outcome by itself, or it would put off the poll of the others.
    const isOutcome =
      fetch || (!isActive(state) && (responses.length === 1 || isActive(this.state)));
    this.enter(state, isOutcome ? oldestSequenceOf(responses) : undefined);
  }

  onRestorable(): void {
    const { responses, status } = this.state;
    const entry = !responses.length && this.client.cache.newest(this.requestKey, this.call);
    if (entry && status.is !== 'closed') this.dispatch([{ type: 'show', responses: [entry] }]);
  }

  onRefused({ hash }: RequestKey): void {
    if (this.state.isKeptStale && hash === this.requestKey.hash)
      this.dispatch([{ type: 'show', responses: [] }]);
  }

  onInvalidated({ invalidation, matches, keepsEntry }: AppliedInvalidation): void {
    const { causedBy = '', where } = invalidation;
    const { responses, status } = this.state;
    const isMatched = matches(this.requestKey);
    const matched = responses.filter(({ key, requestKey }) =>
      key === this.requestKey.hash ? isMatched : matches(requestKey),
    );
    if (!isMatched && matched.length === 0) return;
    // A query without data takes the chance to get some, unless only one record has changed.
    const needsData = responses.length === 0 && !status.fetch && !where;
    if (!keepsEntry || needsData || !matched.every(keepsEntry))
      this.dispatch([this.invalidationAction(causedBy)]);
    else status.fetch?.crossed.push({ keepsEntry, causedBy, at: this.client.cache.tick() });
  }

  onRevisit(event: Revisit): void {
    const { lastOutcome, responses, refetchReason, status } = this.state;
    const { refreshOnFocus, refreshOnReconnect } = this.options;
    if (!(event === 'focus' ? refreshOnFocus : refreshOnReconnect)) return;
    const isStale =
      lastOutcome !== 'success' ||
      !responses.length ||
      responses.some((entry) => !this.client.runtime.clock.isFresh(entry, this.call.ttl));
    if (status.is !== 'fetching') {
      if (isStale && !refetchReason) this.requestFetch(event);
    } else if (event === 'reconnect') {
      this.dispatch([{ type: 'reconnect' }]);
    }
  }

  onWriteBegun(write: Write): void {
    if (this.overlay.set(write)) this.dispatch([]);
  }

  onWriteEnded(write: Write, hasSucceeded: boolean): void {
    const { overlay } = this;
    const { fetch } = this.state.status;
    let { responses } = this.state;
    // Most queries have no part in a commit, and a burst of commits must not cost each of them work.
    const isUntouched = (entry: CacheEntry): boolean => !write.commit?.mayTouch(entry);
    const hasOnlyResponses = !fetch && overlay.isEmpty() && !write.optimisticUpdates.length;
    if (hasOnlyResponses && responses.every(isUntouched)) return;
    // The updates of a successful write stay in the overlay until a response includes the write.
    const hasEdits = hasSucceeded ? overlay.set(write) : overlay.remove(write);
    const committed = responses.filter((entry) => write.commit?.applyTo(entry) === 'applied');
    if (!hasEdits && committed.length === 0) return;
    // A commit edits a response in place, so only a new list makes the value be derived again.
    if (committed.length) responses = responses.slice();
    overlay.showOn(responses, fetch?.sequence);

    const actions: Action[] = [{ type: 'show', responses }];
    if (overlay.isMissing(write)) actions.push(this.invalidationAction(write.label, write.endedAt));
    const isFetchOutdated = fetch && fetch.sequence < overlay.missingFromResponsesBefore;
    if (isFetchOutdated && !overlay.hasPendingWrite()) actions.push({ type: 'restart' });
    this.dispatch(actions);
  }

  onRecordDeleted(write: Write): void {
    this.overlay.remove(write);
    const state = reduce(this.state, { type: 'drop refetch' });
    this.enter(state, isActive(this.state) && !isActive(state) ? -1 : undefined);
  }

  onCleared(): void {
    this.overlay = this.createOverlay();
    this.dispatch([{ type: 'clear' }], Infinity);
  }

  onNewUser(): void {
    if (this.state.status.is === 'closed') return;
    try {
      this.requestKey = this.client.http.keys.keyOf(this.call);
    } catch (failure) {
      return this.dispatch([{ type: 'fail', lastOutcome: { failure }, responses: [] }]);
    }
    this.open();
  }

  // Events of the query's own fetch:

  private onHoldChanged({ flight }: Fetch): void {
    const isPaused = this.state.status.is === 'paused';
    if (flight!.isHeld !== isPaused) this.dispatch([{ type: isPaused ? 'resume' : 'hold' }]);
  }

  private onFetchEnded(fetch: Fetch, fetchFailure: Outcome | undefined): void {
    const { call, client, listener, state } = this;
    const responses = fetch.plan.result();
    const isRefetch = fetch.reason.cause !== 'next page';
    // A next page is no outcome for a `refresh()` that waits for all responses to be fetched again.
    const settledUpTo = isRefetch ? fetch.sequence : oldestSequenceOf(state.responses);
    this.lastUrl = fetch.flight?.requestKey.url;
    if (fetchFailure) {
      const { clock } = client.runtime;
      const action = actionForFailure(fetchFailure, state, call, listener.hasValue(), clock);
      return this.dispatch([action], settledUpTo);
    }
    const fetched = responses.filter((entry) => state.responses.indexOf(entry) < 0);
    if (fetch.crossed.length) fetched.forEach((entry) => client.writeLog.applyCommitsTo(entry));
    const invalidations = fetch.crossed
      .filter(({ at, keepsEntry }) =>
        responses.some((entry) => entry.sequence < at && !keepsEntry(entry)),
      )
      .map(({ at, causedBy }) => this.invalidationAction(causedBy, at));
    const mustWait = this.mustWaitForWrite();
    const wouldUndo = !mustWait && isRefetch && this.isUndoneBy(fetched);
    if (wouldUndo) state.responses.forEach((entry) => client.closedToCommits.set(entry, true));
    if (mustWait || wouldUndo) this.dispatch(invalidations.concat({ type: 'restart' }));
    else this.dispatch(invalidations.concat({ type: 'succeed', responses }), settledUpTo);
  }

  /** During a write, a new response may or may not include it, so a query keeps the responses it has. */
  private mustWaitForWrite(): boolean {
    return this.state.responses.length > 0 && this.overlay.hasPendingWrite();
  }

  /** Whether these responses would take a finished write off the screen. */
  private isUndoneBy(responses: CacheEntry[]): boolean {
    return this.state.responses.length > 0 && this.overlay.isUndoneBy(responses);
  }

  private invalidationAction(causedBy: string, after = this.client.cache.tick()): Action {
    return { type: 'request refetch', refetchReason: { cause: 'invalidation', causedBy }, after };
  }

  private createOverlay(): Overlay {
    return new Overlay(this.client.runtime, this.requestKey, this.options);
  }

  private dispatch(actions: Action[], settledUpTo?: number): void {
    this.enter(actions.reduce(reduce, this.state), settledUpTo);
  }

  /** Takes on a new state, starts and stops what the state requires, and tells the observer. */
  private enter(state: QueryState, settledUpTo: number | undefined): void {
    const { client, overlay, state: before } = this;
    const { responses, status: wanted } = state;
    this.state = state;
    // The usual case, a newer response to the same request, leaves the index as it is.
    const hasSameRequests =
      responses === before.responses ||
      (responses.length === 1 &&
        before.responses.length === 1 &&
        responses[0].key === before.responses[0].key);
    if (!hasSameRequests) client.openQueries.set(this);
    overlay.showOn(responses, wanted.fetch?.sequence);
    if (wanted.is === 'queued' || wanted.by === 'write') {
      const mustWait = overlay.hasPendingWrite();
      this.state = reduce(state, mustWait ? { type: 'pause', by: 'write' } : { type: 'resume' });
    }

    const { status } = this.state;
    if (status.fetch !== before.status.fetch) before.status.fetch?.cancel();
    if (before.status.by === 'debounce' && status.by !== 'debounce')
      client.runtime.get('$timeout').cancel(this.debounceTimer);
    if (status.is === 'queued') client.batch.add(this.onBatch);
    // A closed query is only a previous value, and settles no promise of the current request.
    this.listener.onChange(before.status.is === 'closed' ? undefined : settledUpTo);
  }

  private onBatch = (): unknown =>
    this.state.status.is === 'queued' && this.listener.onReadyToFetch();
}
