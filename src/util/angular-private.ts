// Every use of AngularJS's private `$$` names is in this file.
import type { IRootScopeService } from 'angular';
import { isObject, noop, propertyOf } from './values';

export function isDestroyed(scope: unknown): boolean {
  return !!(scope as { $$destroyed?: boolean }).$$destroyed;
}

export function isDigesting(scope: unknown): boolean {
  return !!(scope as { $$phase?: string }).$$phase;
}

/** Calls `fn` once, when the digest that is running has ended. */
export function afterDigest(scope: unknown, fn: () => void): void {
  (scope as { $$postDigest(fn: () => void): void }).$$postDigest(fn);
}

/** Runs the digest that `$applyAsync` has put off, if there is one. */
export function flushApplyAsync($rootScope: IRootScopeService): void {
  const queue = propertyOf($rootScope, '$$applyAsyncQueue') as unknown[];
  if (queue.length > 0 && !isDigesting($rootScope)) $rootScope.$apply();
}

/** The value of a `$q` promise, or `undefined` while it has none. */
export function fulfilledValueOf(promise: unknown): unknown {
  return propertyOf(propertyOf(promise, '$$state'), 'value');
}

/** Whether a `$q` promise has fulfilled, though its listeners may not have heard yet. */
export function hasFulfilled(promise: unknown): boolean {
  return propertyOf(propertyOf(promise, '$$state'), 'status') === 1;
}

/** Tells end-to-end runners that a call of `$http` is over. From 1.6, they wait for its promise. */
export function completeOutstandingRequest($browser: unknown): void {
  (
    $browser as { $$completeOutstandingRequest(fn: () => void, taskType: string): void }
  ).$$completeOutstandingRequest(noop, '$http');
}

/**
 * Call it just after listening to a promise. It returns a test of whether anyone else has listened,
 * earlier or since, in which case `$q` would not have reported the promise's failure.
 */
export function watchForOtherListeners(promise: unknown): () => boolean {
  const state = propertyOf(promise, '$$state');
  const wasHandled = !!propertyOf(state, 'pur');
  const listeners = (propertyOf(state, 'pending') ?? []) as unknown[];
  return () => wasHandled || listeners.length > 1;
}

/** The `xhrStatus` that the real backend gives a request ended by this `timeout`. */
export function timeoutStatus(timeout: unknown): 'timeout' | 'abort' {
  return !isObject(timeout) || propertyOf(timeout, '$$timeoutId') !== undefined
    ? 'timeout'
    : 'abort';
}

/** `ng-repeat` adds this key to the objects that it shows. */
export const REPEAT_KEY = '$$hashKey';

/** Calls `fn` in a digest, once the ticks that are queued, and all that those queue, have run. */
export function afterQueuedTicks($rootScope: IRootScopeService, fn: () => void): void {
  const queue = propertyOf($rootScope, '$$asyncQueue') as unknown[];
  // Some versions take each tick off the queue, and others empty it at the end.
  $rootScope.$evalAsync(() =>
    queue.length === 0 || queue[queue.length - 1] === own ? fn() : afterQueuedTicks($rootScope, fn),
  );
  const own = queue[queue.length - 1];
}
