// Every use of AngularJS's private `$$` names is in this file.
import { isNumber, propertyOf } from './values';

export function isDestroyed(scope: unknown): boolean {
  return !!(scope as { $$destroyed?: boolean }).$$destroyed;
}

export function isDigesting(scope: unknown): boolean {
  return !!(scope as { $$phase?: string }).$$phase;
}

/** Whether `$q` would keep quiet about this promise's failure, as someone listens or has heard. */
export function isHandled(promise: unknown): boolean {
  const state = propertyOf(promise, '$$state');
  return !!(propertyOf(state, 'pending') || propertyOf(state, 'pur'));
}

/** The `xhrStatus` that the real backend gives a request ended by this `timeout`. */
export function timeoutStatus(timeout: unknown): 'timeout' | 'abort' {
  return isNumber(timeout) || propertyOf(timeout, '$$timeoutId') !== undefined
    ? 'timeout'
    : 'abort';
}

/** `ng-repeat` adds this key to the objects that it shows. */
export const REPEAT_KEY = '$$hashKey';
