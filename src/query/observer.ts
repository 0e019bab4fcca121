import type { IPromise, IScope } from 'angular';
import type { Call } from '../http-once/call';
import type { Matches } from '../http-once/invalidation';
import { type Dictionary, isFunction, isScope, noop } from '../util/values';
import type { OptimisticUpdate } from './optimistic-updates';
import { QueryState, type StateObserver } from './state';
import { Fingerprint } from './fingerprint';
import type { QueryClient } from './client';
import { Live } from './live';
import type { Settings } from './options';
import { DerivedValue } from './derived-value';
import { Promises, type Result } from './promises';
import type { Cause } from './page-fetch';
import { Debounce, Interval } from './timers';

/** One live query: it follows a request from state to state, and keeps its live object true. */
export class QueryObserver implements StateObserver {
  readonly live: Live;
  /** That of the request as it is now, unless there is nothing to fetch. */
  state: QueryState | undefined;
  /** A closed one, shown by `keepPrevious` until the current one has a response. */
  private earlier: QueryState | undefined;
  /** The one that `value` is of. */
  private shown: QueryState | undefined;
  private derived: DerivedValue;
  private promises: Promises;
  private debounce: Debounce;
  private interval: Interval | undefined;
  private fingerprint = new Fingerprint();
  private failed: { failure: unknown } | undefined;
  private changeCount = 0;
  private wasCanceled = false;
  private isStopped = false;
  private cleanups: (() => void)[] = [];

  constructor(
    private client: QueryClient,
    private request: unknown,
    readonly settings: Settings,
  ) {
    const { interval = Infinity } = settings;
    this.live = new Live(this);
    this.derived = new DerivedValue(client, settings);
    this.promises = new Promises(client.runtime.$q);
    this.debounce = new Debounce(client);
    if (interval < Infinity)
      this.interval = new Interval(client, interval, () => this.refetch('interval'));
  }

  start(): void {
    const { client, request } = this;
    const { cancelOn } = this.settings;
    const lifetime = cancelOn ? client.runtime.lifetime(cancelOn) : undefined;
    if (lifetime?.hasEnded()) {
      this.isStopped = this.wasCanceled = true;
      return;
    }
    client.checkUser();
    const target = isFunction(request) ? request() : request;
    this.fingerprint.mayHaveChanged(target);
    this.follow(target);

    client.observers.add(this);
    client.reconnect();
    if (lifetime) this.cleanups.push(lifetime.onEnd(() => this.stop()));
    if (isFunction(request)) this.watchRequest();
    this.state?.advance();
    this.publish();
  }

  stop(): void {
    if (this.isStopped) return;
    this.isStopped = true;
    this.leaveState();
    this.earlier = this.request = undefined;
    this.cleanups.splice(0).forEach((cleanup) => cleanup());
    this.client.observers.delete(this);
    this.client.reconnect();
    this.publish();
  }

  refresh(): IPromise<unknown> {
    this.catchUp();
    if (!this.state) return this.promise();
    const after = this.client.cache.tick();
    this.debounce.cancel();
    this.refetch('refresh');
    return this.promises.when((sequence) => sequence > after);
  }

  loadMore(): IPromise<unknown> {
    this.catchUp();
    const { state } = this;
    if (!state?.nextParams) return this.promise();
    if (!state.isGettingMore()) state.wantsMore = true;
    this.client.wake();
    this.publish();
    return this.promises.when(() => !state.wantsMore && !state.isGettingMore());
  }

  promise(): IPromise<unknown> {
    const { state, promises } = this;
    return state?.run || state?.isWanting() ? promises.ofNext() : promises.ofLast(this.result());
  }

  header(name: string): string | null {
    return this.shown?.pages.slice(-1)[0].response.headers(name) ?? null;
  }

  hasValue(): boolean {
    return !!this.shown;
  }

  onOutcome(sequence: number): void {
    this.wasCanceled = false;
    this.interval?.cancel();
    if (!this.state!.isWanting()) this.debounce.cancel();
    this.derive();
    this.promises.settle(sequence, () => this.result());
  }

  /** Fetches if it is time to. The client calls it in each digest while the view is busy. */
  advance(): void {
    try {
      // The view's own watcher may come later in this digest, when the old request would have gone.
      if (this.state?.isWanting()) this.readRequest();
    } catch (error) {
      this.client.runtime.reportSoon(error);
    }
    if (!this.debounce.isWaiting) this.state?.advance();
    this.publish();
  }

  invalidate(matches: Matches): void {
    const { state } = this;
    if (
      state &&
      (matches(state.requestKey) || state.pages.slice(1).some((page) => matches(page.requestKey)))
    ) {
      this.refetch('invalidation');
    }
  }

  /** The user is back, or the network. */
  revisit(cause: 'focus' | 'reconnect'): void {
    const { state, settings } = this;
    const isOn = cause === 'focus' ? settings.refreshOnFocus : settings.refreshOnReconnect;
    this.interval?.refetchIfDue();
    if (isOn && state && !state.isInFlight() && !state.cause && state.isStale())
      this.refetch(cause);
  }

  addChanges(changes: OptimisticUpdate[]): void {
    this.editChanges((state) => state.addChanges(changes));
  }

  /** A failed write takes its changes with it. Those of one that succeeded stay until a response has them. */
  endChanges(changes: OptimisticUpdate[], hasFailed: boolean): void {
    const isOther = (change: OptimisticUpdate): boolean => changes.indexOf(change) < 0;
    if (this.state && !this.state.changes.every(isOther)) this.refetch('invalidation');
    if (hasFailed) this.editChanges((state) => (state.changes = state.changes.filter(isOther)));
  }

  /** Forgets all that it was shown, and fetches nothing. */
  empty(): void {
    const { state } = this;
    this.leaveState();
    this.earlier = undefined;
    this.state = state && new QueryState(this.client, this, state.call, state.requestKey);
    this.derive();
  }

  /** Refetches after `empty`, as another user. */
  startOver(): void {
    const { state } = this;
    if (!state) return;
    try {
      state.requestKey = this.client.http.keys.keyOf(state.call);
      state.open();
    } catch (failure) {
      state.failed = { failure };
    }
    this.wasCanceled = false;
    this.client.wake();
    this.derive();
  }

  private refetch(cause: Cause): void {
    this.state!.want(cause);
    this.client.wake();
    this.publish();
  }

  private editChanges(edit: (state: QueryState) => void): void {
    const before = this.shown?.changes.length;
    if (this.state) edit(this.state);
    if (this.earlier) edit(this.earlier);
    if (this.shown?.changes.length !== before) this.derive();
  }

  /** A method may be called right after the model has changed, before any digest. */
  private catchUp(): void {
    if (this.isStopped) return;
    this.client.checkUser();
    this.readRequest();
  }

  private watchRequest(): void {
    const { cancelOn } = this.settings;
    const scope = isScope(cancelOn) ? (cancelOn as IScope) : this.client.runtime.get('$rootScope');
    const watched = (): unknown => {
      if (this.readRequest()) this.advance();
      return this.changeCount;
    };
    this.cleanups.push(scope.$watch(watched, noop));
  }

  /** Returns whether the request has changed. */
  private readRequest(): boolean {
    const { request } = this;
    if (!isFunction(request)) return false;
    const target = request();
    if (!this.fingerprint.mayHaveChanged(target)) return false;
    this.client.checkUser();
    const before = this.state;
    try {
      this.follow(target);
    } catch (error) {
      // The old request is not what the view wants either.
      this.follow(undefined);
      throw error;
    }
    const { state, settings } = this;
    if (state === before) return false;
    if (settings.debounce && state?.isWanting()) this.debounce.start(settings.debounce);
    this.changeCount++;
    this.client.wake();
    return true;
  }

  private follow(target: unknown): void {
    const { state, client, settings } = this;
    const call = target ? settings.callFor(target) : undefined;
    if (!call && !state) return;
    if (call && state) keepTransforms(call, state.call);
    const requestKey = call && client.http.keys.keyOf(call);
    if (state && requestKey?.hash === client.http.keys.keyOf(state.call).hash) {
      const isReselected = String(call!.options.select) !== String(state.call.options.select);
      state.call = call!;
      state.requestKey = requestKey;
      if (isReselected) this.derive();
      return;
    }
    this.earlier = settings.keepPrevious ? this.shown : undefined;
    this.leaveState();
    this.wasCanceled = false;
    this.state = call && new QueryState(client, this, call, requestKey!);
    this.state?.open();
    this.derive();
  }

  private leaveState(): void {
    const { state } = this;
    if (!state) return;
    const wasFetching = !!state.run || state.isWanting();
    this.state = undefined;
    state.close();
    this.debounce.cancel();
    this.interval?.cancel();
    if (!wasFetching) return;
    this.wasCanceled = true;
    this.promises.settle(Infinity, () => this.result());
  }

  private result(): Result {
    if (this.wasCanceled)
      return { failure: new (this.client.runtime.get('$qUtils').CanceledError)() };
    return this.failed ?? { value: this.live.value };
  }

  derive(): void {
    const { state, live, derived } = this;
    if (state?.pages.length) this.earlier = undefined;
    const shown = state?.pages.length ? state : this.earlier;
    this.failed = state?.failed;
    try {
      if (shown) derived.derive(shown);
      else derived.erase();
    } catch (failure) {
      this.failed = { failure };
      // The value of another request must not pass for this one's.
      if (shown !== this.shown) derived.erase();
    }
    this.shown = shown;
    live.value = derived.value;
    live.error = this.failed?.failure;
    live.previous = !!this.earlier;
    live.updatedAt = shown?.pages[0].arrivedAt;
    this.promises.forgetLast();
    this.client.changed();
    this.publish();
  }

  /** Brings the live object's flags, and the view's timers, up to date with the state. */
  private publish(): void {
    const { state, client, live } = this;
    const isWanting = !!state && state.isWanting();
    const pending = !!state && (state.isInFlight() || (isWanting && !state.isBlocked()));
    if (pending !== live.pending) client.changed();
    live.pending = pending;
    live.loading = pending && live.value === undefined;
    if (live.loadMore) {
      live.hasMore = !!state?.nextParams;
      live.loadingMore = !!state && (state.wantsMore || state.isGettingMore());
    }
    if (state?.run || isWanting) client.busy.add(this);
    else client.busy.delete(this);
    if (state && !pending && !isWanting) this.interval?.start();
    else this.interval?.cancel();
  }
}

/** A transform that is written in the request function is a new function each time it is read. */
function keepTransforms({ options }: Call, earlier: Call): void {
  ['transformRequest', 'transformResponse'].forEach((name) => {
    const [now, before] = [options, earlier.options] as Dictionary[];
    if (now[name] && String(now[name]) === String(before[name])) now[name] = before[name];
  });
}
