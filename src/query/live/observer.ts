import type { IPromise, IScope } from 'angular';
import type { Call } from '../../http-once/call';
import { check, DURATION } from '../../util/args';
import { isFunction, isScope, noop } from '../../util/values';
import type { QueryClient } from '../fetch/client';
import { DerivedValue } from './derived-value';
import { Live, type LiveSource, updateOnRead } from './live';
import type { Settings } from './options';
import { Promises, type Result } from './promises';
import { Query, type QueryListener } from '../fetch/query';
import { RequestReader } from './request-reader';
import {
  type Failed,
  failureOf,
  INITIAL_STATE,
  isActive,
  isLoadingMore,
  isPending,
  newestOf,
  type QueryState,
} from '../fetch/state';

/** The state of a live query whose `cancelOn` had ended before it began. */
const NEVER_STARTED: QueryState = { ...INITIAL_STATE, outcome: 'canceled' };

/** One live query: it follows its request from query to query, and keeps its live object true. */
export class QueryObserver implements QueryListener, LiveSource {
  readonly live: Live;
  /** That of the request as it is now, unless there is nothing to request. */
  private query: Query | undefined;
  /** A closed one, shown by `keepPrevious` until the current one has a response. */
  private previous: Query | undefined;
  /** Its state while it has no query. */
  private ownState = INITIAL_STATE;
  /** There is none once it has stopped. */
  private reader: RequestReader | undefined;
  private derived: DerivedValue | undefined;
  private failed: Failed | undefined;
  private canceledError: Error | undefined;
  private promises: Promises;
  /** Set from the end of one request to the start of the next, whether or not a poll is to come. */
  private cancelPoll: (() => void) | undefined;
  /** Makes the query carry out what it has put off. */
  private catchUp: (() => void) | undefined;
  private cleanups: (() => void)[] = [];

  constructor(
    private client: QueryClient,
    private settings: Settings,
  ) {
    this.live = new Live(this, !!settings.next);
    this.promises = new Promises(client.runtime.$q, () => this.result());
  }

  start(request: unknown): void {
    const { client, settings } = this;
    const { cancelOn } = settings;
    const lifetime = cancelOn ? client.runtime.lifetime(cancelOn) : undefined;
    if (lifetime?.hasEnded()) return void (this.ownState = NEVER_STARTED);
    client.checkUser();
    const reader = (this.reader = new RequestReader(client.http.keys, request, settings));
    reader.read();
    this.follow(reader.call());

    client.observers.add(this);
    client.reconnect();
    if (isFunction(request)) this.watchRequest();
    if (lifetime) this.cleanups.push(lifetime.onEnd(() => this.stop()));
    this.query?.fetchIfQueued();
  }

  stop(): void {
    const { client } = this;
    if (!this.reader) return;
    this.reader = undefined;
    this.derived?.stop();
    this.query?.close();
    [this.query, this.previous].forEach((query) => query?.dispose());
    this.cleanups.splice(0).forEach((cleanup) => cleanup());
    client.observers.delete(this);
    client.reconnect();
  }

  refresh(): IPromise<unknown> {
    const query = this.currentQuery();
    if (!query) return this.promise();
    const after = this.client.cache.tick();
    query.want('refresh', after);
    return this.promises.when((sequence) => sequence > after);
  }

  loadMore(): IPromise<unknown> {
    const query = this.currentQuery();
    if (!query?.next.page) return this.promise();
    query.wantNextPage();
    return this.promises.when(() => !isLoadingMore(query.state));
  }

  promise(): IPromise<unknown> {
    return isActive(this.state()) ? this.promises.ofNext() : this.promises.ofCurrent();
  }

  header(name: string): string | null {
    return this.shown()?.state.pages.slice(-1)[0].response.headers(name) ?? null;
  }

  data(): unknown {
    this.catchUp?.();
    return this.derived?.data;
  }

  hasValue(): boolean {
    return !!this.shown();
  }

  onTurn(): void {
    try {
      // The watcher may come later in this digest, when the old request would have gone.
      this.readRequest(true);
    } catch (error) {
      this.client.runtime.reportSoon(error);
    }
    this.query?.fetchIfQueued();
  }

  onPutOff(catchUp: () => void): void {
    if (!this.catchUp) updateOnRead(this.live, catchUp);
    this.catchUp = catchUp;
  }

  onChange(sequence?: number): void {
    this.catchUp = undefined;
    if (this.query?.state.pages.length || !this.previous?.state.pages.length)
      this.keepAsPrevious(undefined);
    this.derive();
    this.publish();
    if (sequence !== undefined) this.promises.onOutcome(sequence);
    if (this.settings.interval !== undefined) this.schedulePoll(sequence !== undefined);
  }

  private state(): QueryState {
    return this.query?.state ?? this.ownState;
  }

  /** The query that `value` is of. */
  private shown(): Query | undefined {
    return this.query?.state.pages.length ? this.query : this.previous;
  }

  /** A method may be called right after the model has changed, before any digest. */
  private currentQuery(): Query | undefined {
    if (!this.reader) return undefined;
    this.client.checkUser();
    this.readRequest();
    return this.query;
  }

  private watchRequest(): void {
    const { cancelOn } = this.settings;
    const scope = isScope(cancelOn) ? (cancelOn as IScope) : this.client.runtime.get('$rootScope');
    let changes = 0;
    const watched = (): number => {
      if (!this.readRequest()) return changes;
      this.query?.fetchIfQueued();
      return ++changes;
    };
    this.cleanups.push(scope.$watch(watched, noop));
  }

  /** Returns whether it is now another request. A fetch needs the newest closures even if it is not. */
  private readRequest(isFetching = false): boolean {
    const { query: before, reader, settings } = this;
    if (!reader?.read(isFetching)) {
      const select = reader?.newestSelect();
      if (before && select) before.call = { ...before.call, select };
      return false;
    }
    this.client.checkUser();
    try {
      this.follow(reader.call());
    } catch (error) {
      // The old request is not what the app wants either.
      this.follow(undefined);
      throw error;
    }
    if (this.query === before) return false;
    if (settings.debounce) this.query?.debounce(settings.debounce);
    return true;
  }

  private follow(call: Call | undefined): void {
    const { client, query: old, settings } = this;
    const { keys } = client.http;
    if (!call && !old) return;
    const requestKey = call && keys.keyOf(call);
    const selectId = this.reader!.identityOf(call?.options.select);
    if (old && requestKey?.hash === keys.keyOf(old.call).hash) {
      old.call = call!;
      old.requestKey = requestKey;
      if (selectId === old.selectId) return;
      old.selectId = selectId;
      return this.onChange();
    }

    const shown = this.shown();
    old?.close();
    this.keepAsPrevious(settings.keepPrevious ? shown : undefined);
    if (old !== this.previous) old?.dispose();
    this.query = call && new Query(client, this, settings, call, requestKey!);
    if (!this.query) return this.onChange();
    this.query.selectId = selectId;
    this.query.open();
  }

  private keepAsPrevious(query: Query | undefined): void {
    if (query !== this.previous) this.previous?.dispose();
    this.previous = query;
  }

  private derive(): void {
    const { client, query } = this;
    const shown = this.shown();
    if (!shown) this.derived?.stop();
    this.derived =
      shown && (this.derived ?? new DerivedValue(client, this.settings, () => this.onChange()));
    this.derived?.derive(shown!);
    const failed = this.derived?.failed ?? failureOf(this.state()) ?? query?.next.failed;
    if (failed && failed !== this.failed)
      client.report(failed, { url: query?.lastUrl ?? query?.requestKey.url });
    this.failed = failed;
  }

  private publish(): void {
    const { live } = this;
    const state = this.state();
    live.value = this.derived?.value;
    live.error = this.failed?.failure;
    live.pending = isPending(state);
    live.loading = live.pending && live.value === undefined;
    live.previous = !!this.previous;
    live.updatedAt = this.shown()?.state.pages[0].arrivedAt;
    if (live.loadMore) {
      live.hasMore = !!this.query?.next.page && state.status.is !== 'closed';
      live.loadingMore = isLoadingMore(state);
    }
    this.client.changed();
  }

  private result(): Result {
    if (this.state().outcome !== 'canceled')
      return this.failed ? { failure: this.failed.failure } : { value: this.live.value };
    const { CanceledError } = this.client.runtime.get('$qUtils');
    return { failure: (this.canceledError ??= new CanceledError()) };
  }

  private schedulePoll(hasRequestEnded: boolean): void {
    const { client, query } = this;
    const { is, by } = this.state().status;
    const isResting = query && (is === 'idle' || by === 'interceptor');
    if (!isResting || hasRequestEnded) {
      this.cancelPoll?.();
      this.cancelPoll = undefined;
    }
    if (!isResting || this.cancelPoll) return;
    this.cancelPoll = noop;
    const ms = this.pollInterval();
    if (ms === Infinity || !this.reader) return;
    // Any request that was sent after the shown one will do, so a poll joins one in flight.
    const poll = (): void => query.want('interval', newestOf(query.state.pages));
    this.cancelPoll = client.polls.wait(query.id, ms, poll);
  }

  private pollInterval(): number {
    const interval = this.settings.interval!;
    if (typeof interval !== 'function') return interval === false ? Infinity : interval;
    try {
      const ms = interval(this.live.value) || Infinity;
      check('$query', 'what interval returns', ms, DURATION);
      return ms;
    } catch (error) {
      this.client.runtime.reportSoon(error);
      return Infinity;
    }
  }
}
