import { angular } from '../../util/angular';
import type { Runtime } from '../../work/runtime';

/** The user has come back to the page, or the browser is online again. */
export type Revisit = 'focus' | 'reconnect';

export function isPageHidden(runtime: Runtime): boolean {
  return !!runtime.get('$document').prop('hidden');
}

/** Calls the listener at each revisit. Returns a function that removes the listener. */
export function listenToPage(runtime: Runtime, listener: (event: Revisit) => void): () => void {
  const onFocus = (): unknown => isPageHidden(runtime) || listener('focus');
  const onOnline = (): void => listener('reconnect');
  const $window = runtime.get('$window');
  const listen = (method: 'on' | 'off'): void => {
    runtime.get('$document')[method]('visibilitychange', onFocus);
    // Specs often replace `$window` with a bare object.
    if ('addEventListener' in $window)
      angular.element($window)[method]('focus', onFocus)[method]('online', onOnline);
  };
  listen('on');
  return () => listen('off');
}
