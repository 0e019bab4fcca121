import type { Cache } from '../http-once/cache';
import { angular } from '../util/angular';
import { keysOf } from '../util/sets';
import { noop } from '../util/values';
import type { Runtime } from '../work/runtime';
import type { Change } from './changes';
import { createReuse, type Reuse } from './reuse';
import type { View } from './view';

/** A write that has not ended. */
export interface Write {
  readonly changes: Change[];
  /** Its user has gone, so nothing more of it may be sent. */
  abandon(): void;
}

/** Stands for the user while a `varyBy` function throws. */
const NOBODY = '?';

/** Connects one injector's live queries and writes to the cache and the page, while there are any. */
export class Hub {
  readonly views = new Set<View>();
  readonly writes = new Set<Write>();
  /** The views that have asked or are about to. Each digest moves them on. */
  readonly busy = new Set<View>();
  readonly reuse: Reuse;
  /** How often all was emptied, for another user or by `clear()`. */
  era = 0;
  private user = '';
  /** Tells a digest that it must go round again, and the devtools that they must look again. */
  version = 0;
  private isWaking = false;
  private disconnect: (() => void) | undefined;

  constructor(
    readonly runtime: Runtime,
    readonly cache: Cache,
  ) {
    this.reuse = createReuse(cache.kit);
    runtime.get('$rootScope').$on('$destroy', () => {
      this.views.forEach((view) => view.stop());
      // One that never ends would keep the listeners on the page, and through them the app.
      this.writes.clear();
      this.reconnect();
    });
  }

  /** Call it before adding a view or a write, and before showing or sending anything. */
  checkUser(): void {
    const before = this.user;
    try {
      this.user = this.cache.identifier.user();
    } catch {
      this.user = NOBODY;
    }
    if (this.user === before) return;
    this.empty();
    this.views.forEach((view) => view.startOver());
  }

  /** Call it after adding or deleting a view or a write. */
  reconnect(): void {
    if (this.views.size + this.writes.size > 0) {
      this.disconnect ??= this.connect();
    } else {
      this.disconnect?.();
      this.disconnect = undefined;
    }
  }

  beginWrite(write: Write): void {
    this.writes.add(write);
    this.reconnect();
    this.views.forEach((view) => view.addChanges(write.changes));
    this.changed();
  }

  endWrite(write: Write, hasFailed: boolean): void {
    const { changes } = write;
    const endedAt = this.cache.tick();
    changes.forEach((change) => (change.endedAt = endedAt));
    if (this.writes.delete(write))
      this.views.forEach((view) => view.endChanges(changes, hasFailed));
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
    this.era++;
    this.writes.clear();
    this.views.forEach((view) => view.empty());
    writes.forEach((write) => write.abandon());
    this.reconnect();
  }

  private connect(): () => void {
    const { cache, runtime, views } = this;
    const stopListening = cache.listen({
      stored: (answer) => {
        this.checkUser();
        views.forEach((view) => view.feed?.offer(answer));
      },
      recallable: () => {
        this.checkUser();
        views.forEach((view) => view.feed?.restore());
      },
      invalidated: (matches) => views.forEach((view) => view.invalidate(matches)),
      cleared: () => this.empty(),
    });

    // A watcher runs only when every promise has had its turn, so it sees what they did together.
    const stopWatching = runtime.get('$rootScope').$watch(() => {
      this.checkUser();
      this.busy.forEach((view) => view.advance());
      return this.version;
    }, noop);

    const onFocus = (): unknown =>
      this.isHidden() || views.forEach((view) => view.revisit('focus'));
    const onOnline = (): void => views.forEach((view) => view.revisit('reconnect'));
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
