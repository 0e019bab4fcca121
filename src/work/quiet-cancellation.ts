import type { auto } from 'angular';
import { decorateLast } from '../util/decorate';
import { isCanceled } from './errors';

/**
 * Marking our own promises as handled would not do: each `then` makes a new promise, which `$q`
 * reports in its turn. So the report is dropped where all of them arrive.
 */
export function quietCancellation(providers: auto.IInjectorService): void {
  decorateLast(
    providers,
    '$exceptionHandler',
    (handler) =>
      function (this: unknown, ...args: unknown[]): unknown {
        const [error, cause] = args;
        const quiet = isCanceled(error) && /^Possibly unhandled rejection/.test(cause as string);
        return quiet ? undefined : handler.apply(this, args);
      },
  );
}
