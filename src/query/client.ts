import type { Cache } from '../http-once/cache';
import type { CachedHttp } from '../http-once/cached-http';
import type { Utils } from '../http-once/utils';
import type { Internals } from '../internals';
import { angular } from '../util/angular';
import { keysOf } from '../util/sets';
import { noop } from '../util/values';
import type { Runtime } from '../work/runtime';
import type { OptimisticUpdate } from './optimistic-updates';
import { createStructuralShare, type StructuralShare } from './structural-share';
import type { QueryObserver } from './observer';

/** A write that has not ended. */
export interface Write {
  readonly changes: OptimisticUpdate[];
  /** Its user has gone, so nothing more of it may be sent. */
  abandon(): void;
}

/** The private service that holds the `QueryClient`. */
export const CLIENT = '$qUtilsQueryClient';

/** Stands for the user while a `varyBy` function throws. */
const NOBODY = '?';

/** Connects one injector's live queries and writes to the cache and the page, while there are any. */
export class QueryClient {
  readonly runtime: Runtime;
  readonly utils: Utils;
  readonly http: CachedHttp;
  readonly cache: Cache;
  readonly observers = new Set<QueryObserver>();
  readonly writes = new Set<Write>();
  /** The views that have fetched or are about to. Each digest moves them on. */
  readonly busy = new Set<QueryObserver>();
  readonly structuralShare: StructuralShare;
  /** How often all was emptied, for another user or by `clear()`. */
  session = 0;
  private user = '';
  /** Tells a digest that it must go round again, and the devtools that they must look again. */
  version = 0;
  private isWaking = false;
  private disconnect: (() => void) | undefined;

  constructor({ runtime, utils, getCachedHttp }: Internals) {
    this.runtime = runtime;
    this.utils = utils;
    this.http = getCachedHttp();
    this.cache = this.http.cache;
    this.structuralShare = createStructuralShare(utils);
    runtime.get('$rootScope').$on('$destroy', () => {
      this.observers.forEach((observer) => observer.stop());
      // One that never ends would keep the listeners on the page, and through them the app.
      this.writes.clear();
      this.reconnect();
    });
  }

  /** Call it before adding a view or a write, and before showing or sending anything. */
  checkUser(): void {
    const before = this.user;
    this.user = this.cache.user.tryId() ?? NOBODY;
    if (this.user === before) return;
    this.empty();
    this.observers.forEach((observer) => observer.startOver());
  }

  /** Call it after adding or deleting a view or a write. */
  reconnect(): void {
    if (this.observers.size + this.writes.size > 0) {
      this.disconnect ??= this.connect();
    } else {
      this.disconnect?.();
      this.disconnect = undefined;
    }
  }

  beginWrite(write: Write): void {
    this.writes.add(write);
    this.reconnect();
    this.observers.forEach((observer) => observer.addChanges(write.changes));
    this.changed();
  }

  endWrite(write: Write, hasFailed: boolean): void {
    const { changes } = write;
    const endedAt = this.cache.tick();
    changes.forEach((change) => (change.endedAt = endedAt));
    if (this.writes.delete(write))
      this.observers.forEach((observer) => observer.endChanges(changes, hasFailed));
    this.reconnect();
    this.changed();
  }

  /** Something that a template may show has changed. */
  changed(): void {
    this.version++;
    this.runtime.digestSoon();
  }

  /** Makes sure of a digest of the root, in which the busy views ask: once for all that came before. */
  wake(): void {
    if (this.isWaking) return;
    this.isWaking = true;
    this.runtime.get('$rootScope').$evalAsync(() => (this.isWaking = false));
  }

  isHidden(): boolean {
    return !!this.runtime.get('$document').prop('hidden');
  }

  private empty(): void {
    const writes = keysOf(this.writes);
    this.session++;
    this.writes.clear();
    this.observers.forEach((observer) => observer.empty());
    writes.forEach((write) => write.abandon());
    this.reconnect();
  }

  private connect(): () => void {
    const { cache, runtime, observers } = this;
    const stopListening = cache.listen({
      cached: (entry) => {
        this.checkUser();
        observers.forEach((observer) => observer.state?.offer(entry));
      },
      restorable: () => {
        this.checkUser();
        observers.forEach((observer) => observer.state?.restore());
      },
      invalidated: (matches) => observers.forEach((observer) => observer.invalidate(matches)),
      cleared: () => this.empty(),
    });

    // A watcher runs only when every promise has had its turn, so it sees what they did together.
    const stopWatching = runtime.get('$rootScope').$watch(() => {
      this.checkUser();
      this.busy.forEach((observer) => observer.advance());
      return this.version;
    }, noop);

    const onFocus = (): unknown =>
      this.isHidden() || observers.forEach((observer) => observer.revisit('focus'));
    const onOnline = (): void => observers.forEach((observer) => observer.revisit('reconnect'));
    const $window = runtime.get('$window');
    const listen = (method: 'on' | 'off'): void => {
      runtime.get('$document')[method]('visibilitychange', onFocus);
      // Specs often replace `$window` with a bare object.
      if ('addEventListener' in $window)
        angular.element($window)[method]('focus', onFocus)[method]('online', onOnline);
    };
    listen('on');

    return () => {
      stopListening();
      stopWatching();
      listen('off');
    };
  }
}
