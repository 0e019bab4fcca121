import type { auto } from 'angular';
import { timeoutStatus } from '../util/angular-private';
import { RUNTIME } from '../util/service-names';
import { type Callback, hasMethod, isThenable } from '../util/values';
import type { Runtime } from '../work/runtime';
import { after, NO_DIGEST, onTimeout } from '../work/timers';
import { createWork } from '../work/work';
import { delayOf, type Rule, ruleFor } from './rules';

type BackendArgs = [
  method: string,
  url: string,
  data: unknown,
  callback: Callback,
  headers: Record<string, string>,
  timeout: unknown,
];

/** The arguments of the backend's callback, and one more that only the devtools read. */
export type DelayedResponse = [
  status: number,
  body?: unknown,
  headers?: string | null,
  statusText?: string,
  xhrStatus?: string,
  isMadeUp?: boolean,
];

const CALLBACK = 3;
const TIMEOUT = 5;

/** The network as it is set now. */
export interface Network {
  rules: Rule[];
  random(): number;
}

/** ngMock cannot be told from ngMockE2E, except by seeing that it listens to a `timeout`. */
function noticingUse(timeout: PromiseLike<unknown>, onUse: () => void): PromiseLike<unknown> {
  const standIn = Object.create(timeout) as PromiseLike<unknown>;
  standIn.then = (...handlers) => {
    onUse();
    return timeout.then(...handlers);
  };
  return standIn;
}

export function delayBackend(
  backend: Callback,
  $injector: auto.IInjectorService,
  network: Network,
): Callback {
  return function (this: unknown, ...args: unknown[]): unknown {
    const [method, url, data, callback, headers, timeout] = args as BackendArgs;
    // ngMockE2E ignores `timeout`. It responds before any number is up, but a promise can be sooner.
    const mockMayMissTimeout = isThenable(timeout) && hasMethod(backend, 'when');
    const request = { method: String(method).toUpperCase(), url, data, headers };
    const rule = ruleFor(network.rules, request);
    if (!rule && !mockMayMissTimeout) return backend.apply(this, args);

    // Got only now, so that an `$exceptionHandler` can still inject `$httpBackend` without a cycle.
    const work = createWork($injector.get<Runtime>(RUNTIME));
    const ms = rule ? delayOf(rule, request, network.random) : 0;
    let result: unknown;
    let backendKeepsTimeout = false;

    function deliver(response: unknown[]): void {
      if (work.ended) return;
      work.resolve();
      callback(...response);
    }

    if (rule && rule.failRate && network.random() < rule.failRate) {
      const xhrStatus = rule.status > 0 ? 'complete' : 'error';
      const failure: DelayedResponse = [rule.status, null, null, '', xhrStatus, true];
      after(work, ms, () => deliver(failure), NO_DIGEST);
    } else {
      args[CALLBACK] = (...response: unknown[]): void =>
        ms ? after(work, ms, () => deliver(response), NO_DIGEST) : deliver(response);
      if (!rule)
        args[TIMEOUT] = noticingUse(
          timeout as PromiseLike<unknown>,
          () => (backendKeepsTimeout = true),
        );
      result = backend.apply(this, args);
    }
    if (!backendKeepsTimeout)
      onTimeout(
        work,
        timeout,
        () => deliver([-1, null, null, '', timeoutStatus(timeout)]),
        NO_DIGEST,
      );
    return result;
  };
}
