import type { auto } from 'angular';
import { isOlderThan } from '../util/angular-version';
import { decorateLast } from '../util/decorate';
import { isString } from '../util/values';
import { CanceledError, isCanceled } from './errors';

const UNHANDLED = /^Possibly unhandled rejection/;
const UNHANDLED_AND_MARKED = /^Possibly unhandled rejection: \{"qUtilsCanceled":true/;

// 1.6.0 reports a reason only as JSON, where another library's error could pass for one of ours.
if (!isOlderThan(6) && isOlderThan(6, 1)) {
  Object.defineProperty(CanceledError.prototype, 'toJSON', {
    value(this: CanceledError): object {
      return { qUtilsCanceled: true, ...this };
    },
    writable: true,
  });
}

function reportsCancellation(error: unknown, cause: unknown): boolean {
  if (isString(error)) return UNHANDLED_AND_MARKED.test(error);
  return isCanceled(error) && UNHANDLED.test(cause as string);
}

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
        return reportsCancellation(args[0], args[1]) ? undefined : handler.apply(this, args);
      },
  );
}
