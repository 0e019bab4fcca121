import { afterDigest } from '../util/angular-private';
import { List } from '../util/list';
import { hasMethod } from '../util/values';
import type { Runtime } from '../work/runtime';

/** Knows when the current digest has ended, and runs what has to wait for that. */
export class DigestEnd {
  private isWatching = false;
  private waiting = new List();

  constructor(
    private runtime: Runtime,
    private onEnd: () => void,
  ) {}

  /** Makes `onEnd` follow the current digest. */
  watch(): void {
    if (this.isWatching) return;
    this.isWatching = true;
    afterDigest(this.runtime.get('$rootScope'), () => this.end());
  }

  /** Runs `fn` in the digest of a later task, as a response would come. Under ngMock, right after this digest. */
  later(fn: () => void): void {
    this.waiting.add(fn);
    this.watch();
  }

  private end(): void {
    const { waiting } = this;
    this.isWatching = false;
    this.onEnd();
    if (waiting.size === 0) return;
    this.waiting = new List();
    const run = (): void => this.runtime.inDigest(() => waiting.drain());
    const $timeout = this.runtime.get('$timeout');
    if (hasMethod($timeout, 'flush')) run();
    else $timeout(run, 0, false);
  }
}
