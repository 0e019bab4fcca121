import { angular } from '../../util/angular';
import type { Runtime } from '../../work/runtime';

export function isPageHidden(runtime: Runtime): boolean {
  return !!runtime.get('$document').prop('hidden');
}

/** Tells when the user is back, or the network. Returns a function that stops it. */
export function listenToPage(
  runtime: Runtime,
  listener: (event: 'focus' | 'reconnect') => void,
): () => void {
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
