// Every use of AngularJS's private `$$` names is in this file.
import { isObject, propertyOf } from './values';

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

/** The value of a `$q` promise, or `undefined` while it has none. */
export function fulfilledValueOf(promise: unknown): unknown {
  return propertyOf(propertyOf(promise, '$$state'), 'value');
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
