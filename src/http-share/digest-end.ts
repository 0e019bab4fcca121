import { afterDigest } from '../util/angular-private';
import { List } from '../util/list';
import { hasMethod, noop } from '../util/values';
import type { Runtime } from '../work/runtime';

/** Knows when the current digest has ended, and runs what has to wait for that. */
export class DigestEnd {
  /** Under ngMock, nothing may wait for a timer that a spec does not know of. */
  readonly isMocked: boolean;
  /** How many of the digests that it watched have ended. */
  count = 0;
  private isWatching = false;
  private atEnd = new List();
  private inLaterTask = new List();
  /** What waits for a later task, by the id in its message. */
  private tasks = new Map<number, () => void>();
  private taskCount = 0;
  private channel: MessageChannel | undefined;

  constructor(private runtime: Runtime) {
    this.isMocked = hasMethod(runtime.get('$timeout'), 'flush');
    if (this.isMocked || typeof MessageChannel === 'undefined') return;
    this.channel = new MessageChannel();
    this.channel.port1.onmessage = ({ data }): unknown => this.tasks.get(data as number)?.();
  }

  /** Makes sure that the end of the current digest is noticed. */
  watch(): void {
    if (this.isWatching) return;
    const { count } = this;
    const end = (): unknown => count === this.count && this.end();
    // A digest that throws, as at `infdig`, runs nothing at its end.
    const cancel = this.isMocked ? noop : this.nextTask(end);
    this.isWatching = true;
    afterDigest(this.runtime.get('$rootScope'), () => {
      cancel();
      end();
    });
  }

  /** Runs `fn` outside a digest, once the current one has ended. */
  after(fn: () => void): void {
    this.atEnd.add(fn);
    this.watch();
  }

  /** Runs `fn` in the digest of a later task, as a response would come. Under ngMock, right after this digest. */
  later(fn: () => void): void {
    this.inLaterTask.add(fn);
    this.watch();
  }

  private end(): void {
    const { atEnd, inLaterTask } = this;
    this.count++;
    this.isWatching = false;
    this.atEnd = new List();
    this.inLaterTask = new List();
    const run = (): void => this.runtime.inDigest(() => inLaterTask.drain());
    if (inLaterTask.size > 0) atEnd.add(this.isMocked ? run : () => this.nextTask(run));
    drainPastThrows(atEnd);
  }

  /**
   * A hidden tab delays timers by up to a minute, but no message. End-to-end runners wait for a
   * `$timeout`, but for no message. So it starts both. Returns a function that cancels them.
   */
  private nextTask(fn: () => void): () => void {
    const $timeout = this.runtime.get('$timeout');
    const id = this.taskCount++;
    const cancel = (): void => {
      this.tasks.delete(id);
      $timeout.cancel(timer);
    };
    const run = (): void => {
      try {
        fn();
      } finally {
        cancel();
      }
    };
    const timer = $timeout(run, 0, false);
    this.tasks.set(id, run);
    this.channel?.port2.postMessage(id);
    return cancel;
  }
}

/** A throw in one caller's digest must not leave the other callers waiting. */
function drainPastThrows(callbacks: List): void {
  try {
    callbacks.drain();
  } finally {
    if (callbacks.size > 0) drainPastThrows(callbacks);
  }
}
