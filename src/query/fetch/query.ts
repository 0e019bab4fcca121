import type { IPromise } from 'angular';
import type { CacheEntry } from '../../cache/cache-entry';
import type { Call } from '../../http-once/call';
import type { Outcome } from '../../cache/flight';
import type { EntryTest, Invalidation, Matches } from '../../cache/invalidation';
import type { RequestKey } from '../../cache/request-key';
import { findStart, isInvalidated, rememberPageCount } from './cached-start';
import { indexKeyOf, type QueryClient, type Subscriber } from './client';
import type { QueryLayout } from '../value/layouts';
import type { Settings } from '../live/options';
import { Overlay } from '../updates/overlay';
import { type Cause, PageFetch } from './fetch';
import {
  callForPage,
  haveSameRows,
  type NextPage,
  nextPageAfter,
  repeatsPage,
} from '../pages/paging';
import {
  type Action,
  type Failed,
  failureOf,
  INITIAL_STATE,
  isActive,
  oldestOf,
  type Pause,
  type QueryState,
  reduce,
} from './state';
import { LONGEST_WAIT_FOR_TWIN, twinFetchAhead } from './twins';
import { PENDING, type Write } from '../updates/writes';

/** What a query needs of its observer. */
export interface QueryListener {
  hasValue(): boolean;
  /** Its turn to fetch has come, unless its request has changed. */
  onTurn(): void;
  /** With `sequence`, what was requested at that moment has arrived, failed or been canceled. */
  onChange(sequence?: number): void;
  /** Its value is out of date until `catchUp` is called, which the next batch does. */
  onPutOff(catchUp: () => void): void;
}

const BACKGROUND_CAUSES: Cause[] = ['focus', 'reconnect', 'interval', 'invalidation'];

/** In one digest. Any further writes are shown together. */
const MOST_WRITES_SHOWN_SINGLY = 20;

const REPEATED_PAGE =
  "[$qUtils:slip] $query.pages: the next page has the same rows as the last. next must return the params themselves, which must not be in the URL too, and load must use the config's url and params";

/** One request of one live query. It turns events into actions, and carries out what its state says. */
export class Query implements Subscriber {
  state: QueryState = INITIAL_STATE;
  overlay: Overlay;
  readonly layout: QueryLayout;
  /** Tells whether `select` has changed. It is the same for all closures of one. */
  selectId: unknown;
  /** What the app's `next` made of its last page. */
  next: { page?: NextPage; failed?: Failed } = {};
  /** Of the last request that it waited for. */
  lastUrl: string | undefined;
  /** The invalidated responses that it started on, by `keepStale`. */
  private keptPages: CacheEntry[] | undefined;
  private invalidatedBy: string | undefined;
  /** How many writes have begun since the last batch. */
  private burstWrites = 0;
  private indexKeys: string[] = [];
  /** Ends a pause. */
  private timer: IPromise<unknown> | undefined;

  constructor(
    private client: QueryClient,
    private listener: QueryListener,
    private settings: Settings,
    public call: Call,
    public requestKey: RequestKey,
  ) {
    const { idKey, items, trackRows } = settings;
    this.overlay = this.createOverlay();
    this.layout = { idKey, items, trackRows, isPaged: !!settings.next };
  }

  /** Queries with the same id are twins: they poll together, and refetch together. */
  get id(): string {
    return `${this.layout.isPaged}${this.requestKey.hash}`;
  }

  /** Shows what is cached, however old, and wants newer responses unless that is fresh. */
  open(): void {
    const { call, client, requestKey } = this;
    // First, as a commit that is applied to a cached response needs this query's layout.
    this.addToIndex();
    const { pages, overlay, staleUpTo } = findStart(client, call, requestKey, this.settings);
    this.overlay = overlay;
    this.keptPages = pages.some(isInvalidated) ? pages : undefined;
    client.queries.add(this);
    const after = call.options.force ? client.cache.tick() : staleUpTo;
    const show: Action = { type: 'show', pages };
    this.dispatch(
      after === undefined ? [show] : [show, { type: 'want', cause: 'first use', after }],
    );
  }

  reopen(): void {
    if (this.state.status.is === 'closed') return;
    try {
      this.requestKey = this.client.http.keys.keyOf(this.call);
    } catch (failure) {
      return this.dispatch([{ type: 'fail', outcome: { failure }, pages: [] }]);
    }
    this.dispatch([{ type: 'reset' }]);
    this.open();
  }

  clear(): void {
    this.overlay = this.createOverlay();
    this.dispatch([{ type: 'clear' }], Infinity);
  }

  /** It fetches no more, but follows writes until `dispose`, for as long as it is shown. */
  close(): void {
    const { pages } = this.state;
    if (this.settings.next && pages.length)
      rememberPageCount(this.client, this.requestKey, pages.length);
    this.dispatch([{ type: 'close' }], isActive(this.state) ? Infinity : undefined);
  }

  dispose(): void {
    const { layouts, queries } = this.client;
    this.state.pages.forEach((page) => layouts.remember(page, this.layout));
    queries.delete(this);
    this.removeFromIndex();
  }

  want(cause: Cause, after = this.client.cache.tick()): void {
    this.dispatch([{ type: 'want', cause, after }]);
  }

  wantNextPage(): void {
    this.dispatch([{ type: 'want next page' }]);
  }

  debounce(ms: number): void {
    if (this.state.status.is !== 'queued') return;
    this.pause('debounce', ms, () => this.dispatch([{ type: 'resume' }]));
  }

  fetchIfQueued(): void {
    const { after, pages, refetch, status } = this.state;
    if (status.is !== 'queued') return;
    const cause = refetch ?? 'next page';
    const count = refetch ? pages.length || 1 : pages.length + 1;
    const call = this.callFor(cause);
    const ahead = twinFetchAhead(this.client, this, call.ttl);
    if (ahead) return this.waitFor(ahead);
    const isCurrent = (): boolean => this.state.status.fetch === fetch;
    const fetch: PageFetch = new PageFetch(this.client, cause, refetch ? [] : pages.slice(), {
      after,
      causedBy: cause === 'invalidation' ? this.invalidatedBy : undefined,
      callAfter: (fetched) => {
        if (!isCurrent() || fetched.length >= count) return undefined;
        if (fetched.length === 0) return call;
        const page = nextPageAfter(this.client.utils, fetched, this.settings);
        return page ? callForPage(call, page) : undefined;
      },
      onHold: () => isCurrent() && this.onHold(fetch),
      onEnd: (setback) => isCurrent() && this.onFetchEnded(fetch, setback),
    });
    this.dispatch([{ type: 'start', fetch }]);
    fetch.proceed();
  }

  /** Takes a response that anyone has fetched or put, if it is one of this query's. */
  onCached(entry: CacheEntry, isPut: boolean): void {
    const { pages, status } = this.state;
    const index = this.pageIndexOf(entry.requestKey);
    const isList = pages.length > 1;
    // The pages of one fetch are shown together, when it ends.
    const isInLongerFetch = status.fetch && (isList || status.fetch.cause === 'next page');
    const flight = isInLongerFetch && status.fetch!.flight;
    // That fetch starts again, from the cache, since its own request may have hung.
    if (flight && flight.requestKey.hash === entry.key && flight.sequence < entry.sequence)
      return this.dispatch([{ type: 'drop fetch' }]);
    if (index < 0 || isInLongerFetch || pages[index]?.sequence >= entry.sequence) return;
    if (status.fetch && status.fetch.sequence > entry.sequence) return;

    const received = isList ? pages.slice() : [entry];
    received[index] = entry;
    // Rows that have left or joined a page are on another too, unless the app itself put the last.
    const mayShift = isList && !(isPut && index === pages.length - 1);
    const hasShifted = mayShift && !haveSameRows(pages[index], entry, this.settings);
    // The refetch takes this response if it is still valid then, as after a commit.
    if (hasShifted || this.rejects(isList ? [entry] : received))
      return this.dispatch([this.invalidation(entry.requestKey.url, entry.sequence - 1)]);

    const state = reduce(this.state, { type: 'succeed', pages: received });
    // One page does not stand for a poll of all.
    const endsWait = status.fetch || (!isActive(state) && (!isList || isActive(this.state)));
    this.enter(state, endsWait ? oldestOf(received) : undefined);
  }

  /** Shows what a slow storage has now read. That is no outcome: a request or a failure stands. */
  onRestorable(): void {
    const entry = !this.state.pages.length && this.client.cache.newest(this.requestKey, this.call);
    if (entry && this.state.status.is !== 'closed')
      this.dispatch([{ type: 'show', pages: [entry] }]);
  }

  onRefused({ hash }: RequestKey): void {
    if (this.keptPages === this.state.pages && hash === this.requestKey.hash)
      this.dispatch([{ type: 'show', pages: [] }]);
  }

  onInvalidated(
    matches: Matches,
    { causedBy = '', where }: Invalidation,
    isSpared?: EntryTest,
  ): void {
    const { pages, status } = this.state;
    const isFirstMatched = matches(this.requestKey);
    const matched = pages.filter((page, index) =>
      index ? matches(page.requestKey) : isFirstMatched,
    );
    if (!isFirstMatched && matched.length === 0) return;
    // With no response to hold it, a record's merge is no reason to fetch.
    const isEmpty = pages.length === 0 && !status.fetch && !where;
    if (!isSpared || isEmpty || !matched.every(isSpared))
      this.dispatch([this.invalidation(causedBy)]);
    else status.fetch?.checks.push({ isSpared, causedBy, at: this.client.cache.tick() });
  }

  onRevisit(event: 'focus' | 'reconnect'): void {
    const { outcome, pages, refetch, status } = this.state;
    const { refreshOnFocus, refreshOnReconnect } = this.settings;
    if (!(event === 'focus' ? refreshOnFocus : refreshOnReconnect)) return;
    const isStale =
      outcome !== 'success' ||
      !pages.length ||
      !this.client.runtime.clock.isFresh(pages[0], this.call.ttl);
    if (status.is !== 'fetching') {
      if (isStale && !refetch) this.want(event);
    } else if (event === 'reconnect') {
      this.dispatch([{ type: 'reconnect' }]);
    }
  }

  onWriteBegun(write: Write): void {
    if (!this.overlay.set(write)) return;
    this.client.batch.add(this.endWriteBurst);
    // Each write would cost a pass over the data, for a value that nobody sees before the digest.
    const isBulk =
      ++this.burstWrites > MOST_WRITES_SHOWN_SINGLY &&
      this.isBlocked() &&
      this.state.status.is !== 'closed';
    if (isBulk) this.listener.onPutOff(this.showWrites);
    else this.showWrites();
  }

  /** The updates of a write that succeeded stay until a response has them. */
  onWriteEnded(write: Write, hasSucceeded: boolean): void {
    const { overlay } = this;
    const { pages, status } = this.state;
    const isConcerned = hasSucceeded ? overlay.set(write) : overlay.remove(write);
    const edited = pages.filter((page) => write.commit?.effectOn(page) === 'applied');
    if (!isConcerned && edited.length === 0) return;
    const shown = edited.length ? pages.slice() : pages;
    const actions: Action[] = [{ type: 'show', pages: shown }];
    if (this.keptPages === pages) this.keptPages = shown;
    overlay.showOn(shown, status.fetch?.sequence);
    if (overlay.lacksUntil !== PENDING && overlay.lacksUntil > (status.fetch?.sequence ?? Infinity))
      actions.push({ type: 'drop fetch' });
    if (status.by === 'twin') actions.push({ type: 'resume' });
    if (overlay.lacks(write)) actions.unshift(this.invalidation(write.label, write.endedAt));
    this.dispatch(actions);
  }

  onDeleted(write: Write): void {
    this.overlay.remove(write);
    const state = reduce(this.state, { type: 'drop refetch' });
    this.enter(state, isActive(this.state) && !isActive(state) ? -1 : undefined);
  }

  private invalidation(causedBy: string, after = this.client.cache.tick()): Action {
    if (!this.state.refetch) this.invalidatedBy = causedBy;
    return { type: 'want', cause: 'invalidation', after };
  }

  private createOverlay(): Overlay {
    return new Overlay(this.client.runtime, this.requestKey, this.settings);
  }

  /** During a write, a response may or may not have it, so a query that has one waits. */
  private isBlocked(): boolean {
    return this.overlay.lacksUntil === PENDING;
  }

  /** Whether the shown responses, with the updates on top, are better than these. */
  private rejects(pages: CacheEntry[]): boolean {
    return this.state.pages.length > 0 && (this.isBlocked() || this.overlay.isUndoneBy(pages));
  }

  private pageIndexOf({ hash, name, url }: RequestKey): number {
    const { requestKey, state } = this;
    if (hash === requestKey.hash) return 0;
    // The default headers may have changed since this query last fetched.
    if (url === requestKey.url && name === undefined && this.currentHash() === hash) return 0;
    return state.pages.length > 1 ? state.pages.map(({ key }) => key).indexOf(hash) : -1;
  }

  private currentHash(): string | undefined {
    try {
      return this.client.http.keys.keyOf(this.call).hash;
    } catch {
      return undefined;
    }
  }

  private callFor(cause: Cause): Call {
    const isBackground = BACKGROUND_CAUSES.indexOf(cause) >= 0 && this.listener.hasValue();
    return {
      ...this.call,
      // Whatever was requested after an invalidation is new enough.
      ttl: cause === 'invalidation' ? Infinity : this.call.ttl,
      extraConfig: isBackground ? this.settings.backgroundConfig : undefined,
    };
  }

  private waitFor(fetch: PageFetch): void {
    const resume = (): unknown =>
      this.state.status.by === 'twin' && this.dispatch([{ type: 'resume' }]);
    fetch.followers.push(resume);
    this.pause('twin', LONGEST_WAIT_FOR_TWIN, () => {
      fetch.flight!.isOverdue = true;
      resume();
    });
  }

  private pause(by: Pause, ms: number, onTime: () => void): void {
    if (ms < Infinity) this.timer = this.client.runtime.get('$timeout')(onTime, ms);
    this.dispatch([{ type: 'pause', by }]);
  }

  private onHold({ flight }: PageFetch): void {
    const isPaused = this.state.status.is === 'paused';
    if (flight!.isHeld !== isPaused) this.dispatch([{ type: isPaused ? 'resume' : 'hold' }]);
  }

  private onFetchEnded(fetch: PageFetch, setback: Outcome | undefined): void {
    const { checks, pages, sequence } = fetch;
    this.lastUrl = fetch.flight?.requestKey.url;
    if (setback) return this.dispatch([this.actionFor(setback)], sequence);
    const invalidations = checks
      .filter(({ at, isSpared }) => pages.some((page) => page.sequence < at && !isSpared(page)))
      .map(({ at, causedBy }) => this.invalidation(causedBy, at));
    // A new next page does not make the earlier ones any worse.
    const fetched = pages.filter((page) => this.state.pages.indexOf(page) < 0);
    if (this.rejects(fetched)) this.dispatch(invalidations.concat({ type: 'drop fetch' }));
    else this.dispatch(invalidations.concat({ type: 'succeed', pages }), sequence);
  }

  private actionFor(setback: Outcome): Action {
    const { entry, isOutage } = setback;
    const { pages } = this.state;
    const { staleIfError } = this.call;
    if (entry && !this.listener.hasValue())
      return { type: 'fail', outcome: 'hidden failure', pages: [entry] };
    const isCovered =
      isOutage &&
      staleIfError > 0 &&
      pages.length &&
      this.client.runtime.clock.ageOf(pages[0].arrivedAt) <= staleIfError;
    const outcome = entry || isCovered ? (failureOf(this.state) ?? 'hidden failure') : setback;
    return { type: 'fail', outcome, pages };
  }

  private dispatch(actions: Action[], endedSequence?: number): void {
    this.enter(actions.reduce(reduce, this.state), endedSequence);
  }

  /** Carries out what follows from a new state, and tells the observer. */
  private enter(state: QueryState, endedSequence: number | undefined): void {
    const before = this.state;
    this.state = state;
    if (state.pages !== before.pages) this.onNewPages();
    const { is, by, fetch } = state.status;
    this.overlay.showOn(state.pages, fetch?.sequence);
    if (is === 'queued' || by === 'write') {
      const action: Action = this.isBlocked() ? { type: 'pause', by: 'write' } : { type: 'resume' };
      this.state = reduce(this.state, action);
    }

    const { status } = this.state;
    if (status.fetch !== before.status.fetch) before.status.fetch?.leave();
    if (status.is !== before.status.is)
      before.status.fetch?.followers.splice(0).forEach((resume) => resume());
    if (this.timer && before.status.by && status.by !== before.status.by) {
      this.client.runtime.get('$timeout').cancel(this.timer);
      this.timer = undefined;
    }
    if (status.is === 'queued') this.client.batch.add(this.takeTurn);
    // What happens to a previous value is no outcome of the current request.
    this.listener.onChange(before.status.is === 'closed' ? undefined : endedSequence);
  }

  private showWrites = (): void => this.dispatch([]);

  private endWriteBurst = (): void => {
    if (this.burstWrites > MOST_WRITES_SHOWN_SINGLY) this.showWrites();
    this.burstWrites = 0;
  };

  private takeTurn = (): unknown => this.state.status.is === 'queued' && this.listener.onTurn();

  private onNewPages(): void {
    const { pages } = this.state;
    if (pages.length > 1 || this.indexKeys.length > 1) this.addToIndex();
    if (!this.settings.next) return;
    if (repeatsPage(pages, this.settings)) this.client.runtime.warnOnce(REPEATED_PAGE);
    try {
      this.next = pages.length
        ? { page: nextPageAfter(this.client.utils, pages, this.settings) }
        : {};
    } catch (failure) {
      this.next = { failed: { failure } };
    }
  }

  private addToIndex(): void {
    const laterPages = this.state.pages.slice(1).map(({ requestKey }) => requestKey);
    this.removeFromIndex();
    this.indexKeys = laterPages.concat(this.requestKey).map(indexKeyOf);
    this.indexKeys.forEach((key) => this.client.index.add(key, this));
  }

  private removeFromIndex(): void {
    this.indexKeys.splice(0).forEach((key) => this.client.index.delete(key, this));
  }
}
