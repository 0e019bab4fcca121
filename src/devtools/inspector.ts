import type { auto } from 'angular';
import type { Cache } from '../http-once/cache';
import type { Hub } from '../query/hub';
import { HUB } from '../util/service-names';
import { NetworkConditions, NORMAL } from './conditions';
import type { History } from './history';

/** What all the panels of one app show, and when they must look again. */
export class Inspector {
  readonly network: NetworkConditions;
  private listeners = new Set<() => void>();

  constructor(
    private $injector: auto.IInjectorService,
    readonly cache: Cache,
    readonly history: History,
  ) {
    const changed = (): void => this.listeners.forEach((listener) => listener());
    history.changed = changed;
    this.network = new NetworkConditions($injector.get('$httpDelay'), {
      changed,
      reconnected: () => this.hub()?.views.forEach((view) => view.revisit('reconnect')),
    });
    cache.listen({
      ended: changed,
      stored: changed,
      refused: changed,
      invalidated: changed,
      cleared: changed,
    });
  }

  /** It is looked for each time, since `qUtils.query` may be loaded lazily. */
  hub(): Hub | undefined {
    return this.$injector.has(HUB) ? this.$injector.get<Hub>(HUB) : undefined;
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

  private stamp(): string {
    const { cache, network } = this;
    const hub = this.hub();
    const stored = cache.answers.size + cache.restored.size;
    return [cache.hits, stored, hub?.version, hub?.views.size, network.isOn()].join();
  }
}
