import type { IPromise, IScope } from 'angular';
import type { Call } from '../../http-once/call';
import { isFunction, isScope, noop } from '../../util/values';
import type { BehaviorObserver } from '../fetch/behavior';
import type { QueryClient } from '../fetch/client';
import { type QueryListener, QueryMachine } from '../fetch/query-machine';
import {
  type Failed,
  failureOf,
  INITIAL_STATE,
  isActive,
  isPending,
  type QueryState,
} from '../fetch/state';
import { DerivedValue } from './derived-value';
import { LiveObject, type LiveSource } from './live-object';
import type { ObserverOptions } from './options';
import { Poller } from './poller';
import { Promises, type Result } from './promises';
import { RequestReader } from './request-reader';

/** The state of a live query whose `cancelOn` had ended before it began. */
const NEVER_STARTED: QueryState = { ...INITIAL_STATE, lastOutcome: 'canceled' };

/** One live query. It opens a query for each new request, and copies that query's state to the live object. */
export class QueryObserver implements QueryListener, LiveSource, BehaviorObserver {
  readonly live = new LiveObject(this);
  /** The query of the current request, or `undefined` while there is nothing to request. */
  private query: QueryMachine | undefined;
  /** A closed query, which `keepPrevious` shows until the current query has a response. */
  private previousQuery: QueryMachine | undefined;
  private stateWithoutQuery = INITIAL_STATE;
  /** It is `undefined` once the live query has stopped. */
  private reader: RequestReader | undefined;
  /** Tells whether `select` has changed. All closures of one function have the same id. */
  private selectId: unknown;
  private derived: DerivedValue | undefined;
  /** What the live object has as its `error`. */
  private failed: Failed | undefined;
  private canceledError: Error | undefined;
  private promises: Promises;
  private poller: Poller | undefined;
  private cleanups: (() => void)[] = [];

  constructor(
    private client: QueryClient,
    private options: ObserverOptions,
  ) {
    this.promises = new Promises(client.runtime.$q, () => this.result());
    if (options.interval !== undefined) this.poller = new Poller(client, options.interval);
    client.idKeys.add(options.idKey);
    options.behavior.addMembers?.(this.live, this);
  }

  start(request: unknown): void {
    const { client, options } = this;
    const { cancelOn } = options;
    const lifetime = cancelOn ? client.runtime.lifetime(cancelOn) : undefined;
    if (lifetime?.hasEnded()) return void (this.stateWithoutQuery = NEVER_STARTED);
    client.checkUser();
    const reader = (this.reader = new RequestReader(client.http.keys, request, options));
    reader.read();
    this.followCall(reader.call());

    client.observers.add(this);
    client.watchWhileInUse();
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
    [this.query, this.previousQuery].forEach((query) => query?.leaveRegistry());
    this.cleanups.splice(0).forEach((cleanup) => cleanup());
    client.observers.delete(this);
    client.watchWhileInUse();
  }

  refresh(): IPromise<unknown> {
    const query = this.currentQuery();
    if (!query) return this.promise();
    const now = this.client.cache.tick();
    query.requestFetch('refresh', now);
    return this.promiseWhen((settledUpTo) => settledUpTo > now);
  }

  promise(): IPromise<unknown> {
    return isActive(this.state()) ? this.promises.ofNextOutcome() : this.promises.ofCurrentResult();
  }

  promiseWhen(isDone: (settledUpTo: number) => boolean): IPromise<unknown> {
    return this.promises.when(isDone);
  }

  header(name: string): string | null {
    return this.shownQuery()?.state.responses.slice(-1)[0].response.headers(name) ?? null;
  }

  data(): unknown {
    return this.derived?.data;
  }

  /** Reads the request first, since the app may call a method right after it has changed its model. */
  currentQuery(): QueryMachine | undefined {
    if (!this.reader) return undefined;
    this.client.checkUser();
    this.readRequest();
    return this.query;
  }

  hasValue(): boolean {
    return !!this.shownQuery();
  }

  onReadyToFetch(): void {
    try {
      // The request's watcher may run later in this digest, after an outdated request had been sent.
      this.readRequest(true);
    } catch (error) {
      this.client.runtime.reportSoon(error);
    }
    this.pauseIfLoadMayLoop();
    this.query?.fetchIfQueued();
  }

  onChange(settledUpTo?: number): void {
    if (this.query?.state.responses.length || !this.previousQuery?.state.responses.length)
      this.setPrevious(undefined);
    this.derive();
    this.publish();
    if (settledUpTo !== undefined) this.promises.onOutcome(settledUpTo);
    this.poller?.update(this.query, this.live.value, settledUpTo !== undefined);
  }

  private pauseIfLoadMayLoop(): void {
    const { client, query } = this;
    if (query?.state.refetchReason?.cause !== 'invalidation') return;
    const { hash } = query.requestKey;
    const ms = client.loopGuard.pauseFor(hash);
    if (!ms) return;
    query.delayFetch(ms);
    // The other queries of this request are in the same batch, and must pause too.
    client.batch.add(() => client.loopGuard.endPause(hash));
  }

  private state(): QueryState {
    return this.query?.state ?? this.stateWithoutQuery;
  }

  /** The query whose responses `value` is derived from. */
  private shownQuery(): QueryMachine | undefined {
    return this.query?.state.responses.length ? this.query : this.previousQuery;
  }

  private watchRequest(): void {
    const { cancelOn } = this.options;
    const scope = isScope(cancelOn) ? (cancelOn as IScope) : this.client.runtime.get('$rootScope');
    let changes = 0;
    const watched = (): number => {
      if (!this.readRequest()) return changes;
      this.query?.fetchIfQueued();
      return ++changes;
    };
    this.cleanups.push(scope.$watch(watched, noop));
  }

  /** Reads the request function, and returns whether the request has changed. */
  private readRequest(isAboutToFetch = false): boolean {
    const { query: before, reader, options } = this;
    if (!reader?.read(isAboutToFetch)) {
      const select = reader?.newestSelect();
      if (before && select) before.call = { ...before.call, select };
      return false;
    }
    this.client.checkUser();
    try {
      this.followCall(reader.call());
    } catch (error) {
      // The new request is bad, and the old request is not what the app wants either.
      this.followCall(undefined);
      throw error;
    }
    if (this.query === before) return false;
    if (options.debounce) this.query?.delayFetch(options.debounce);
    return true;
  }

  /** Opens a query for the call, unless the call is the same request as the current query's. */
  private followCall(call: Call | undefined): void {
    const { client, query: old, options, selectId: oldSelectId } = this;
    const { keys } = client.http;
    if (!call && !old) return;
    const requestKey = call && keys.keyOf(call);
    this.selectId = this.reader!.identityOf(call?.options.select);
    if (old && requestKey?.hash === keys.keyOf(old.call).hash) {
      const isSameSelect = this.selectId === oldSelectId;
      if (!isSameSelect || call!.copy !== old.call.copy) this.derived?.forgetSelection();
      old.call = call!;
      old.requestKey = requestKey;
      if (!isSameSelect) this.onChange();
      return;
    }

    const shown = this.shownQuery();
    old?.close();
    this.setPrevious(options.keepPrevious ? shown : undefined);
    if (old !== this.previousQuery) old?.leaveRegistry();
    this.query = call && new QueryMachine(client, this, options, call, requestKey!);
    if (this.query) this.query.open();
    else this.onChange();
  }

  private setPrevious(query: QueryMachine | undefined): void {
    if (query !== this.previousQuery) this.previousQuery?.leaveRegistry();
    this.previousQuery = query;
  }

  private derive(): void {
    const shown = this.shownQuery();
    if (shown) {
      this.derived ??= new DerivedValue(this.client, this.options.behavior, () => this.onChange());
      this.derived.derive(shown);
    } else {
      this.derived?.stop();
      this.derived = undefined;
    }
  }

  private publish(): void {
    const { client, derived, live, query } = this;
    const state = this.state();
    const behaviorFailure = this.options.behavior.updateMembers?.(live, state);
    const failed = derived?.failed ?? failureOf(state) ?? behaviorFailure;
    if (failed && failed !== this.failed)
      client.report(failed, { url: query?.lastUrl ?? query?.requestKey.url });
    this.failed = failed;
    live.value = derived?.value;
    live.error = failed?.failure;
    live.pending = isPending(state);
    live.loading = live.pending && live.value === undefined;
    live.previous = !!this.previousQuery;
    live.updatedAt = this.shownQuery()?.state.responses[0].arrivedAt;
    client.markChanged();
  }

  private result(): Result {
    if (this.state().lastOutcome !== 'canceled')
      return this.failed ? { failure: this.failed.failure } : { value: this.live.value };
    const { CanceledError } = this.client.runtime.get('$qUtils');
    return { failure: (this.canceledError ??= new CanceledError()) };
  }
}
