import type { Cache } from '../../cache/cache';
import type { CacheEntry } from '../../cache/cache-entry';
import type { PendingWrites } from '../../cache/pending-writes';
import type { Call } from '../../http-once/call';
import type { CachedHttp } from '../../http-once/cached-http';
import type { Utils } from '../../http-once/utils';
import type { Internals } from '../../internals';
import { noop } from '../../util/values';
import type { Runtime } from '../../work/runtime';
import type { QueryDefaults } from '../types';
import { WriteLog } from '../updates/writes';
import { memoizeShare } from '../value/structural-share';
import { AwaitedFlights } from './awaited-flights';
import { Batch } from './batch';
import { Layouts } from './layouts';
import { LoadLoopGuard } from './load-loop-guard';
import { listenToPage, type Revisit } from './page-events';
import { PollTimers } from './poll-timers';
import { QueryRegistry } from './registry';
import type { Failed } from './state';

/** The private service that holds the `QueryClient`. */
export const CLIENT = '$qUtilsQueryClient';

/** Stands for the user while a `varyBy` function throws. */
const NOBODY = '?';

/** What the live queries and the mutations of one injector share. It passes events on to the queries. */
export class QueryClient {
  readonly runtime: Runtime;
  readonly utils: Utils;
  readonly http: CachedHttp;
  readonly cache: Cache<Call>;
  readonly pendingWrites: PendingWrites;
  readonly batch: Batch;
  readonly flights: AwaitedFlights;
  readonly loopGuard: LoadLoopGuard;
  readonly polls: PollTimers;
  readonly layouts: Layouts;
  /** Structural sharing whose result is reused by all queries of one response. */
  readonly keepUnchanged: ReturnType<typeof memoizeShare>;
  readonly writeLog = new WriteLog();
  readonly openQueries = new QueryRegistry();
  /** Every `idKey` that a query has used. Any of them may be what the URL of a record ends in. */
  readonly idKeys = new Set<string>();
  /** The live queries that have not stopped. */
  readonly observers = new Set<{ stop(): void }>();
  /**
   * Shown responses whose replacement was dropped, because it lacked a commit. Further commits leave
   * them alone. Otherwise a steady flow of commits would make the query drop every new response.
   */
  readonly closedToCommits = new WeakMap<CacheEntry, true>();
  /** Counts up whenever all queries are emptied, for another user or by `clear()`. */
  sessionNumber = 0;
  /** Counts changes. A change makes a digest go round again, and makes the devtools look again. */
  changeCount = 0;
  /** The tick of the last invalidation that was not part of a commit. */
  invalidatedAt = 0;
  private knownUser: string | undefined;
  private reported = new WeakMap<Failed, true>();
  private stopWatching: (() => void) | undefined;

  constructor(
    { runtime, utils, tap, pendingWrites, getCachedHttp }: Internals,
    readonly defaults: QueryDefaults,
  ) {
    this.runtime = runtime;
    this.utils = utils;
    this.pendingWrites = pendingWrites;
    this.http = getCachedHttp();
    this.cache = this.http.cache;
    this.batch = new Batch(utils, () => this.checkUser());
    this.loopGuard = new LoadLoopGuard(runtime, tap);
    this.flights = new AwaitedFlights(this.batch, this.loopGuard);
    this.polls = new PollTimers(runtime);
    this.keepUnchanged = memoizeShare(utils, this.batch);
    this.layouts = new Layouts(defaults.idKey, ({ requestKey }) =>
      this.openQueries.of(requestKey).map(({ layout }) => layout),
    );
    this.idKeys.add(defaults.idKey);
    this.listenToCache();
    runtime.get('$rootScope').$on('$destroy', () => {
      this.observers.forEach((observer) => observer.stop());
      // A write that never ends would keep the listeners on the page, and through them the app.
      this.writeLog.pending.clear();
      this.watchWhileInUse();
    });
  }

  /**
   * Empties all queries if the user has changed, and returns the user. Every way into this entry
   * calls it first: a call of the app, a response, a batch and a digest. So no code behind those can
   * show or send anything as the wrong user.
   */
  checkUser(): string {
    const user = this.cache.user.tryId() ?? NOBODY;
    const lastUser = (this.knownUser ??= user);
    if (user !== lastUser) {
      this.knownUser = user;
      this.clear(lastUser);
      this.openQueries.forEach((query) => query.onNewUser());
    }
    return user;
  }

  /** Watches the page and the user only while there is an observer or a pending write. Call it when those change. */
  watchWhileInUse(): void {
    if (this.observers.size + this.writeLog.pending.size > 0) {
      this.stopWatching ??= this.watch();
    } else {
      this.stopWatching?.();
      this.stopWatching = undefined;
    }
  }

  onRevisit(event: Revisit): void {
    this.polls.pollOverdue();
    this.openQueries.forEach((query) => query.onRevisit(event));
  }

  /** Makes sure that a digest shows what has just changed. */
  markChanged(): void {
    this.changeCount++;
    this.runtime.digestSoon();
  }

  /** Tells the app's `onError` of a failure, once however many queries share the failure. */
  report(failed: Failed, context: { url?: string }): void {
    const { defaults, reported, runtime } = this;
    const { onError } = defaults;
    if (!onError || reported.has(failed) || runtime.get('$qUtils').isCanceled(failed.failure))
      return;
    reported.set(failed, true);
    runtime.get('$rootScope').$evalAsync(() => onError(failed.failure, context));
  }

  private clear(lastUser: string): void {
    const abandoned = this.writeLog.clear(lastUser, this.cache.tick());
    this.sessionNumber++;
    this.openQueries.forEach((query) => query.onCleared());
    abandoned.forEach((write) => write.abandon?.());
    this.watchWhileInUse();
  }

  private listenToCache(): void {
    const { cache, flights, openQueries } = this;
    const checkUser = (): unknown => this.observers.size && this.checkUser();
    cache.listen({
      usesInvalidated: true,
      arrived: (entry) => this.writeLog.applyCommitsTo(entry),
      cached: (entry, _call, isPut) => {
        checkUser();
        for (const query of openQueries.of(entry.requestKey)) query.onCached(entry, isPut);
      },
      settled: checkUser,
      held: (flight) => flights.onHoldChanged(flight),
      refused: (requestKey) =>
        openQueries.of(requestKey).forEach((query) => query.onRefused(requestKey)),
      restorable: () => {
        checkUser();
        openQueries.forEach((query) => query.onRestorable());
      },
      invalidated: (applied) => {
        if (!applied.invalidation.isUpToDate) this.invalidatedAt = cache.tick();
        openQueries.forEach((query) => query.onInvalidated(applied));
      },
      cleared: () => this.clear(this.knownUser ?? NOBODY),
    });
  }

  private watch(): () => void {
    const { runtime } = this;
    const stopListening = listenToPage(runtime, (event) => this.onRevisit(event));
    const removeWatcher = runtime.get('$rootScope').$watch(() => {
      this.checkUser();
      return this.changeCount;
    }, noop);
    return () => {
      stopListening();
      removeWatcher();
    };
  }
}
