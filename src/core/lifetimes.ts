import type { IPromise, IScope } from 'angular';
import { isDestroyed } from './internals';
import { List } from './list';
import { isScope, isSignal, noop } from './values';

/** Calls `listener` when the lifetime ends, at once if it has. Returns a function that stops it. */
export type WatchLifetime = (source: object, listener: () => void) => () => void;

type Listen = (listener: () => void) => () => void;

/**
 * Subscribes to each source once, however much work is tied to it: a `then` cannot be removed, and
 * removing a scope listener leaves a hole in the scope's array.
 */
export function createLifetimes(from: (awaitable: unknown) => IPromise<unknown>): WatchLifetime {
  const subscriptions = new WeakMap<object, Listen>();

  function subscribe(source: object): Listen {
    const listeners = new List();
    const signal = isSignal(source) && source;
    let ended = false;

    function end(): void {
      ended = true;
      listeners.drain();
    }

    if (isScope(source)) (source as IScope).$on('$destroy', end);
    else if (!signal) from(source).then(end, noop);

    return (listener) => {
      const unlist = listeners.add(listener);
      if (ended || (signal ? signal.aborted : isDestroyed(source))) end();
      // A listener keeps some signals alive, so a signal has one only while work depends on it.
      else if (signal) signal.addEventListener('abort', end);
      return () => {
        unlist();
        if (signal && !listeners.size) signal.removeEventListener('abort', end);
      };
    };
  }

  return (source, listener) => {
    if (!subscriptions.has(source)) subscriptions.set(source, subscribe(source));
    return subscriptions.get(source)!(listener);
  };
}
