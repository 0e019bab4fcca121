import type { Call } from '../http-once/call';
import type { CacheEntry } from '../http-once/cache-entry';
import type { Outcome } from '../http-once/flight';
import type { RequestKey } from '../http-once/request-key';
import { ageOf, isFresh } from '../util/age';
import { check, kind } from '../util/args';
import { isPlainObject } from '../util/values';
import { type OptimisticUpdate, UNSETTLED } from './optimistic-updates';
import type { QueryClient } from './client';
import type { Settings } from './options';
import { type Cause, PageFetch } from './page-fetch';

/** What a state needs of its view. */
export interface StateObserver {
  readonly settings: Settings;
  hasValue(): boolean;
  derive(): void;
  /** What was requested at `sequence` has come, or has failed. */
  onOutcome(sequence: number): void;
}

const PARAMS = kind('an object of params, or something falsy', isPlainObject);

function oldestSequenceOf(pages: CacheEntry[]): number {
  return pages.reduce((oldest, { sequence }) => Math.min(oldest, sequence), Infinity);
}

/** One request of one live query: the response that it has, and when it requests another. */
export class QueryState {
  /** The server's responses, never edited. An ordinary query has one at most. */
  pages: CacheEntry[] = [];
  /** The optimistic changes that those responses may lack, in call order. */
  changes: OptimisticUpdate[] = [];
  /** Set after a failure, even one whose reason is `undefined`. */
  failed: { failure: unknown } | undefined;
  /** Why it is to fetch as soon as it may. */
  cause: Cause | undefined;
  wantsMore = false;
  nextParams: object | undefined;
  run: PageFetch | undefined;
  /** No response that was requested before this will do for the next run. */
  private after = -1;
  private lastFetchFailed = false;

  constructor(
    private client: QueryClient,
    private observer: StateObserver,
    public call: Call,
    public requestKey: RequestKey,
  ) {
    client.writes.forEach((write) => this.addChanges(write.changes));
  }

  /** Shows what is cached, however old, and wants a newer response unless that is fresh. */
  open(): void {
    const { cache } = this.client;
    const { call, requestKey } = this;
    const cached = cache.newest(requestKey, call);
    if (cached) this.show([cached]);
    if (call.options.force) this.want('first use');
    else if (!cached || !cache.use(requestKey, this.client.http.demandOf(call)))
      this.want('first use', cached?.sequence ?? this.after);
  }

  /** Shows what a slow storage has now read. That is no outcome: a request or a failure stands. */
  restore(): void {
    const cached = this.pages.length
      ? undefined
      : this.client.cache.newest(this.requestKey, this.call);
    if (!cached) return;
    const { cause, failed, lastFetchFailed } = this;
    this.show([cached]);
    this.cause = cause;
    this.failed ??= failed;
    this.lastFetchFailed = lastFetchFailed;
    this.observer.derive();
  }

  close(): void {
    this.dropFetch();
    this.cause = undefined;
    this.wantsMore = false;
  }

  want(cause: Cause, after = this.client.cache.tick()): void {
    this.cause ??= cause;
    this.after = Math.max(this.after, after);
  }

  addChanges(changes: OptimisticUpdate[]): void {
    const concerns = (change: OptimisticUpdate): unknown => {
      try {
        return change.concerns(this.requestKey, this.observer.settings);
      } catch (error) {
        return this.client.runtime.reportSoon(error);
      }
    };
    this.changes = this.changes.concat(changes.filter(concerns));
  }

  isInFlight(): boolean {
    return !!this.run && !this.run.flight?.isHeld;
  }

  isGettingMore(): boolean {
    return this.isInFlight() && this.run!.plan.cause === 'next page';
  }

  isWanting(): boolean {
    return this.cause !== undefined || this.wantsMore;
  }

  /** During a write, a response may or may not have it, so a state that has one waits. */
  isBlocked(): boolean {
    return this.pages.length > 0 && this.changes.some(({ endedAt }) => endedAt === UNSETTLED);
  }

  isStale(): boolean {
    return this.lastFetchFailed || !this.pages.length || !isFresh(this.pages[0], this.call.ttl);
  }

  /** Fetches, if it wants to and may. */
  advance(): void {
    if (!this.isWanting() || this.isBlocked()) return;
    if (this.run && (!this.isInFlight() || this.predatesWrite(this.run.sequence))) this.dropFetch();
    if (this.run) return;
    const { cause, pages } = this;
    if (cause) {
      this.cause = undefined;
      this.start(cause, [], pages.length || 1);
    } else {
      this.wantsMore = false;
      this.start('next page', pages, pages.length + 1);
    }
  }

  /** Takes a response that anyone has got or put, if it is one of this state's. */
  offer(entry: CacheEntry): void {
    const { pages, run } = this;
    const index = this.pageIndexOf(entry.requestKey);
    // The pages of a refresh are shown together, when it ends.
    const isInLongerRun = run && (pages.length > 1 || run.plan.cause === 'next page');
    if (index < 0 || isInLongerRun || this.predatesWrite(entry.sequence)) return;
    if (pages[index] && pages[index].sequence >= entry.sequence) return;
    if (run && run.sequence <= entry.sequence) this.dropFetch();
    this.show(pages.length > 1 ? pages.map((page, at) => (at === index ? entry : page)) : [entry]);
    const isAwaited = run ? !this.run : !this.cause;
    if (isAwaited) this.observer.onOutcome(oldestSequenceOf(this.pages));
    else this.observer.derive();
  }

  private pageIndexOf({ hash: key, name, url }: RequestKey): number {
    if (key === this.requestKey.hash) return 0;
    // The default headers may have changed since this state last fetched.
    if (url === this.requestKey.url && name === undefined && this.currentKey() === key) return 0;
    return this.pages.length > 1 ? this.pages.map((page) => page.key).indexOf(key) : -1;
  }

  private currentKey(): string | undefined {
    try {
      return this.client.http.keys.keyOf(this.call).hash;
    } catch {
      return undefined;
    }
  }

  private predatesWrite(sequence: number): boolean {
    return this.pages.length > 0 && this.changes.some(({ endedAt }) => endedAt > sequence);
  }

  private start(cause: Cause, pages: CacheEntry[], count: number): void {
    const run: PageFetch = new PageFetch(this.client, {
      cause,
      after: this.after,
      pages,
      nextCall: (got) => {
        this.client.checkUser();
        if (this.run !== run || got.length >= count) return undefined;
        if (got.length === 0) return this.call;
        const params = this.paramsAfter(got);
        return params && callWith(this.call, params);
      },
      onEnd: (setback) => {
        this.client.checkUser();
        if (this.run === run) this.end(run, setback);
      },
    });
    this.run = run;
    run.proceed();
  }

  private end(run: PageFetch, setback: Outcome | undefined): void {
    if (!setback && this.predatesWrite(run.sequence)) {
      this.dropFetch();
      this.want('invalidation');
      return;
    }
    this.run = undefined;
    if (setback) this.onFailure(setback);
    else this.show(run.pages);
    this.observer.onOutcome(run.sequence);
  }

  private onFailure({ entry, failure, isOutage }: Outcome): void {
    const { pages, call } = this;
    const isCovered =
      isOutage &&
      pages.length > 0 &&
      call.staleIfError > 0 &&
      ageOf(pages[0].arrivedAt) <= call.staleIfError;
    if (entry && !this.observer.hasValue()) this.show([entry]);
    if (!entry && !isCovered) this.failed = { failure };
    this.lastFetchFailed = true;
    this.wantsMore = false;
  }

  private show(pages: CacheEntry[]): void {
    const sequence = oldestSequenceOf(pages);
    this.pages = pages;
    if (this.changes.length)
      this.changes = this.changes.filter(({ endedAt }) => endedAt > sequence);
    if (sequence > this.after) this.cause = undefined;
    this.lastFetchFailed = false;
    this.failed = this.nextParams = undefined;
    try {
      this.nextParams = this.paramsAfter(pages);
    } catch (failure) {
      this.failed = { failure };
    }
  }

  private paramsAfter(pages: CacheEntry[]): object | undefined {
    const params = this.observer.settings.next?.(pages[pages.length - 1].response, pages.length);
    if (params) check('$query.pages', 'what next returns', params, PARAMS);
    return params || undefined;
  }

  private dropFetch(): void {
    const { run } = this;
    this.run = undefined;
    if (run?.plan.cause === 'next page') this.wantsMore = true;
    run?.leave();
  }
}

function callWith(call: Call, params: object): Call {
  const { key } = call.options;
  const options = { ...call.options, params: { ...call.options.params, ...params } };
  if (key !== undefined) options.key = key + JSON.stringify(params);
  return { ...call, options };
}
