import type { IPromise } from 'angular';
import { timeoutStatus } from '../util/angular-private';
import type { Runtime } from '../work/runtime';
import { onTimeout } from '../work/timers';
import { createWork } from '../work/work';
import { type Respond, XHR_STATUS } from './backend';

/** Sends a request that ends when `canceled` fulfils, as well as on the `timeout` that the interceptors left. */
export function sendAbortable(
  runtime: Runtime,
  send: (respond: Respond, timeout: unknown) => void,
  respond: Respond,
  timeout: unknown,
  canceled: IPromise<void>,
): void {
  if (!timeout) return send(respond, canceled);

  const waiting = createWork(runtime);
  const stop = runtime.$q.defer();
  let timedOut = false;
  canceled.then(stop.resolve);
  send((response) => {
    waiting.resolve();
    if (timedOut && response[XHR_STATUS] === 'abort') response[XHR_STATUS] = timeoutStatus(timeout);
    respond(response);
  }, stop.promise);
  onTimeout(waiting, timeout, () => {
    timedOut = true;
    stop.resolve();
  });
}
