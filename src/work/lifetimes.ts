import type { IPromise, IScope } from 'angular';
import { isDestroyed } from '../util/angular-private';
import { List } from '../util/list';
import { isScope, isSignal, noop } from '../util/values';

/** A scope, a signal or a promise, as something that ends. */
export interface Lifetime {
  readonly source: object;
  hasEnded(): boolean;
  /** Calls `listener` when it ends, at once if it has. Returns a function that withdraws it. */
  onEnd(listener: () => void): () => void;
}

type From = (awaitable: unknown) => IPromise<unknown>;

/** Returns a function that puts a check off until the next digest, and itself causes none. */
function createDigestChecks($rootScope: IScope): (check: () => void) => void {
  const checks = new List();
  return (check) => {
    checks.add(check);
    if (checks.size > 1) return;
    const unwatch = $rootScope.$watch(noop, () => {
      unwatch();
      checks.drain();
    });
  };
}

function createLifetime(
  source: object,
  from: From,
  inNextDigest: (check: () => void) => void,
): Lifetime {
  const listeners = new List();
  const scope = isScope(source) ? (source as IScope) : undefined;
  const signal = isSignal(source) ? source : undefined;
  let ended = false;
  // A scope's `$destroy` may be in progress and past our listener. Nothing shows that until it is over.
  let mayHaveMissedEnd = !!scope;

  function end(): void {
    ended = true;
    listeners.drain();
  }

  function hasEnded(): boolean {
    return ended || (signal ? signal.aborted : isDestroyed(source));
  }

  function endIfMissed(): void {
    if (hasEnded()) end();
  }

  if (scope) scope.$on('$destroy', end);
  else if (!signal) from(source).then(end, noop);

  return {
    source,
    hasEnded,
    onEnd(listener): () => void {
      const unlist = listeners.add(listener);
      if (hasEnded()) end();
      else if (mayHaveMissedEnd) inNextDigest(endIfMissed);
      // A listener keeps some signals alive, so a signal has one only while work depends on it.
      else signal?.addEventListener('abort', end);
      mayHaveMissedEnd = false;
      return () => {
        unlist();
        if (!listeners.size) signal?.removeEventListener('abort', end);
      };
    },
  };
}

/**
 * Subscribes to each source once, however much work is tied to it: a `then` cannot be removed, and
 * removing a scope listener leaves a hole in the scope's array.
 */
export function createLifetimes($rootScope: IScope, from: From): (source: object) => Lifetime {
  const lifetimes = new WeakMap<object, Lifetime>();
  const inNextDigest = createDigestChecks($rootScope);
  return (source) => {
    let lifetime = lifetimes.get(source);
    if (!lifetime) lifetimes.set(source, (lifetime = createLifetime(source, from, inNextDigest)));
    return lifetime;
  };
}
