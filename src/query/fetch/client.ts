import type { Cache } from '../../cache/cache';
import type { CacheEntry } from '../../cache/cache-entry';
import type { CachedHttp } from '../../http-once/cached-http';
import type { Call } from '../../http-once/call';
import type { EntryTest, Invalidation, Matches } from '../../cache/invalidation';
import type { RequestKey } from '../../cache/request-key';
import type { Utils } from '../../http-once/utils';
import type { Internals } from '../../internals';
import { keysOf } from '../../util/sets';
import { noop } from '../../util/values';
import type { Runtime } from '../../work/runtime';
import { Batch } from './batch';
import { Flights } from './flights';
import { Layouts, type QueryLayout } from '../value/layouts';
import { LoadLoopGuard } from './load-loop-guard';
import { MultiMap } from './multi-map';
import type { Overlay } from '../updates/overlay';
import { isPageHidden, listenToPage } from './page-events';
import { Polls } from './polls';
import type { Failed, QueryState } from './state';
import { memoizeShare, type Share } from '../value/structural-share';
import type { QueryDefaults } from '../types';
import { invalidationsOf } from '../updates/show';
import { type Write, WriteLog } from '../updates/writes';

/** The private service that holds the `QueryClient`. */
export const CLIENT = '$qUtilsQueryClient';

/** Stands for the user while a `varyBy` function throws. */
const NOBODY = '?';

/** A query, as its client knows it. */
export interface Subscriber {
  readonly id: string;
  readonly call: Call;
  readonly requestKey: RequestKey;
  readonly state: QueryState;
  readonly overlay: Overlay;
  readonly layout: QueryLayout;
  onCached(entry: CacheEntry, isPut: boolean): void;
  onRestorable(): void;
  onRefused(requestKey: RequestKey): void;
  onInvalidated(matches: Matches, invalidation: Invalidation, isSpared?: EntryTest): void;
  onRevisit(event: 'focus' | 'reconnect'): void;
  onWriteBegun(write: Write): void;
  onWriteEnded(write: Write, hasSucceeded: boolean): void;
  /** The write has deleted what it requests. */
  onDeleted(write: Write): void;
  /** Forgets all that it has, and fetches nothing. */
  clear(): void;
  /** Starts again after `clear`, as another user. */
  reopen(): void;
}

/** Requests that may be the same have the same index key, even if a default header has changed. */
export function indexKeyOf({ name, url }: RequestKey): string {
  return name ?? url;
}

/** Connects one injector's live queries and writes to the cache and the page. */
export class QueryClient {
  readonly runtime: Runtime;
  readonly utils: Utils;
  readonly http: CachedHttp;
  readonly cache: Cache;
  readonly batch: Batch;
  readonly flights: Flights;
  readonly polls: Polls;
  readonly share: Share;
  readonly layouts: Layouts;
  readonly writes = new WriteLog();
  readonly observers = new Set<{ stop(): void }>();
  readonly queries = new Set<Subscriber>();
  /** By the index key of each of their pages, so that a response visits only its own queries. */
  readonly index = new MultiMap<string, Subscriber>();
  /** By the hash of its request, how many pages each infinite list had when it was left. */
  readonly pageCounts = new Map<string, number>();
  /** How often all was emptied, for another user or by `clear()`. */
  session = 0;
  /** Tells a digest that it must go round again, and the devtools that they must look again. */
  version = 0;
  /** When something was last invalidated, other than for a commit. */
  invalidatedAt = 0;
  private user: string | undefined;
  private reported = new WeakMap<Failed, true>();
  private disconnect: (() => void) | undefined;

  constructor(
    { runtime, utils, tap, getCachedHttp }: Internals,
    readonly defaults: QueryDefaults,
  ) {
    const $rootScope = runtime.get('$rootScope');
    this.runtime = runtime;
    this.utils = utils;
    this.http = getCachedHttp();
    this.cache = this.http.cache;
    this.batch = new Batch($rootScope, () => this.checkUser());
    this.flights = new Flights(this.batch, new LoadLoopGuard(runtime, tap));
    this.polls = new Polls(runtime, () => isPageHidden(runtime));
    this.share = memoizeShare(utils, this.batch);
    this.layouts = new Layouts(defaults.idKey, ({ requestKey }) =>
      this.queriesOf(requestKey).map(({ layout }) => layout),
    );
    this.listenToCache();
    $rootScope.$on('$destroy', () => {
      this.observers.forEach((observer) => observer.stop());
      // One that never ends would keep the listeners on the page, and through them the app.
      this.writes.pending.clear();
      this.reconnect();
    });
  }

  /**
   * The boundary between users. Every way in passes it first: a call of the app, a response, a batch
   * and a digest. So no code behind it can show or send anything as the wrong user.
   */
  checkUser(): void {
    const user = this.cache.user.tryId() ?? NOBODY;
    const left = (this.user ??= user);
    if (user === left) return;
    this.user = user;
    this.clear(left);
    this.eachQuery((query) => query.reopen());
  }

  /** Call it after adding or deleting an observer or a write. With none, the page is left alone. */
  reconnect(): void {
    if (this.observers.size + this.writes.pending.size > 0) {
      this.disconnect ??= this.connect();
    } else {
      this.disconnect?.();
      this.disconnect = undefined;
    }
  }

  beginWrite(write: Write): void {
    this.writes.begin(write);
    this.reconnect();
    this.eachQuery((query) => query.onWriteBegun(write));
    this.changed();
  }

  /** With `invalidates`, those are invalidated, and all that its updates name and its commit has not edited. */
  endWrite(write: Write, hasSucceeded: boolean, invalidates: Invalidation[] | undefined): void {
    const { cache } = this;
    const { commit, isLocal, label: causedBy } = write;
    write.endedAt = cache.tick();
    if (this.writes.end(write, hasSucceeded, this.user!))
      this.eachQuery((query) => query.onWriteEnded(write, hasSucceeded));
    if (invalidates) {
      const spares = commit && ((entry: CacheEntry) => commit.effectOn(entry) === 'applied');
      const named = invalidationsOf(this.utils, write.updates.concat(commit?.updates ?? []));
      named.forEach((each) => cache.invalidate({ ...each, causedBy, isLocal, spares }));
      invalidates.forEach((each) => cache.invalidate({ ...each, causedBy }));
    }
    commit?.edited.splice(0).forEach((entry) => cache.announceEdit(entry));
    this.reconnect();
    this.changed();
  }

  revisit(event: 'focus' | 'reconnect'): void {
    this.polls.pollOverdue();
    this.eachQuery((query) => query.onRevisit(event));
  }

  /** Something that a template may show has changed. */
  changed(): void {
    this.version++;
    this.runtime.digestSoon();
  }

  /** Tells the app's `onError`, once for each failure. */
  report(failed: Failed, context: { url?: string }): void {
    const { defaults, reported, runtime } = this;
    const { onError } = defaults;
    if (!onError || reported.has(failed) || runtime.get('$qUtils').isCanceled(failed.failure))
      return;
    reported.set(failed, true);
    runtime.get('$rootScope').$evalAsync(() => onError(failed.failure, context));
  }

  /** The app's code may open and stop queries meanwhile, and those are left out. */
  eachQuery(visit: (query: Subscriber) => unknown): void {
    keysOf(this.queries).forEach((query) => this.queries.has(query) && visit(query));
  }

  queriesOf(requestKey: RequestKey): Subscriber[] {
    return this.index.get(indexKeyOf(requestKey));
  }

  private clear(user: string): void {
    const abandoned = this.writes.clear(user, this.cache.tick());
    this.session++;
    this.pageCounts.clear();
    this.eachQuery((query) => query.clear());
    abandoned.forEach((write) => write.abandon?.());
    this.reconnect();
  }

  private listenToCache(): void {
    const { cache, flights, queries } = this;
    const checkUser = (): unknown => queries.size && this.checkUser();
    cache.keepsInvalidated = true;
    cache.listen({
      cached: (entry, _call, isPut) => {
        checkUser();
        for (const query of this.queriesOf(entry.requestKey)) query.onCached(entry, isPut);
      },
      settled: checkUser,
      held: (flight) => flights.onHoldChanged(flight),
      refused: (requestKey) =>
        this.queriesOf(requestKey).forEach((query) => query.onRefused(requestKey)),
      restorable: () => {
        checkUser();
        this.eachQuery((query) => query.onRestorable());
      },
      invalidated: (matches, invalidation, isSpared) => {
        if (!invalidation.spares) this.invalidatedAt = cache.tick();
        this.eachQuery((query) => query.onInvalidated(matches, invalidation, isSpared));
      },
      cleared: () => this.clear(this.user ?? NOBODY),
    });
  }

  private connect(): () => void {
    const { runtime } = this;
    const stopListening = listenToPage(runtime, (event) => this.revisit(event));
    const stopWatching = runtime.get('$rootScope').$watch(() => {
      this.checkUser();
      return this.version;
    }, noop);
    return () => {
      stopListening();
      stopWatching();
    };
  }
}
