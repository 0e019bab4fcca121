import type { auto } from 'angular';
import type { Cache } from '../cache/cache';
import type { Internals } from '../internals';
import type { LiveQueryInspector, QuerySnapshot } from '../query/snapshot';
import { QUERY_INSPECTOR } from '../util/service-names';
import { afterEachCall } from './after-call';
import { NetworkConditions, NORMAL } from './conditions';
import { Edits } from './recording/edits';
import { entriesOf, type Entry } from './entries';
import type { Recorder } from './recorder';

/** What all the panels of one app show, and when they must look again. */
export class Inspector {
  readonly cache: Cache;
  readonly edits: Edits;
  readonly network: NetworkConditions;
  /** The hashes of the live queries that `clear()` has left idle. */
  private emptied = new Set<string>();
  private listeners = new Set<() => void>();

  constructor(
    private $injector: auto.IInjectorService,
    readonly internals: Internals,
    readonly recorder: Recorder,
  ) {
    const changed = (): void => this.changed();
    recorder.changed = changed;
    this.cache = internals.getCachedHttp().cache;
    recorder.traffic.currentUser = () => this.cache.user.tryId();
    this.edits = new Edits(this.cache);
    this.network = new NetworkConditions($injector.get('$httpDelay'), {
      changed,
      reconnected: () => this.liveQueries()?.reconnect(),
    });
    afterEachCall(internals.share, 'set', changed);
    this.cache.listen({
      settled: ({ requestKey }) => {
        this.emptied.delete(requestKey.hash);
        changed();
      },
      cached: changed,
      edited: changed,
      refused: changed,
      invalidated: changed,
      cleared: () => {
        this.emptied = new Set(this.queries().map(({ requestKey }) => requestKey.hash));
        changed();
      },
    });
  }

  /** Makes every panel look again. */
  changed(): void {
    this.listeners.forEach((listener) => listener());
  }

  /** It is looked for each time, since `qUtils.query` may be loaded lazily. */
  liveQueries(): LiveQueryInspector | undefined {
    return this.$injector.has(QUERY_INSPECTOR)
      ? this.$injector.get<LiveQueryInspector>(QUERY_INSPECTOR)
      : undefined;
  }

  /** Only the current user's, although the cache keeps those of earlier users too. */
  entries(): Entry[] {
    const user = this.cache.user.tryId();
    const hasOrAwaitsResponse = ({ entries, requestKey }: QuerySnapshot): boolean =>
      entries.length > 0 || !this.emptied.has(requestKey.hash);
    return entriesOf(this.cache, this.queries().filter(hasOrAwaitsResponse)).filter(
      ({ requestKey }) => requestKey.user === user,
    );
  }

  /** Returns a function that stops it. */
  listen(listener: () => void): () => void {
    this.listeners.add(listener);
    return () => {
      this.listeners.delete(listener);
      // With no panel left, nobody could turn them off.
      if (this.listeners.size === 0) this.network.set(NORMAL);
    };
  }

  /** Tells of the changes that have no event, such as a hit. Returns a function that stops it. */
  watch(listener: () => void): () => void {
    let seen = this.stamp();
    // It gives AngularJS no value, so it never makes a digest go round again.
    return this.$injector.get('$rootScope').$watch(() => {
      const stamp = this.stamp();
      if (stamp !== seen) listener();
      seen = stamp;
    });
  }

  private queries(): QuerySnapshot[] {
    return this.liveQueries()?.queries() ?? [];
  }

  private stamp(): string {
    const { cache, network } = this;
    const size = cache.sizeOf('cached') + cache.sizeOf('restored');
    return [
      cache.hits,
      size,
      this.liveQueries()?.version(),
      network.isOn(),
      cache.user.tryId(),
    ].join();
  }
}
