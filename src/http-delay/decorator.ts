import type { auto } from 'angular';
import { timeoutStatus } from '../core/internals';
import { RUNTIME, type Runtime } from '../core/runtime';
import { type Callback, hasMethod, isThenable } from '../core/values';
import { after, createWork, onTimeout } from '../core/work';
import { delayOf, type Rule, ruleFor } from './rules';

type BackendArgs = [
  method: string,
  url: string,
  data: unknown,
  callback: Callback,
  headers: Record<string, string>,
  timeout: unknown,
];

const CALLBACK = 3;

/** The network as it is set now. */
export interface Network {
  rules: Rule[];
  random(): number;
}

/** Timers here run no digest: the callback of `$http` runs one itself. */
export function delayBackend(
  backend: Callback,
  $injector: auto.IInjectorService,
  network: Network,
): Callback {
  return function (this: unknown, ...args: unknown[]): unknown {
    const [method, url, data, callback, headers, timeout] = args as BackendArgs;
    // ngMockE2E ignores `timeout`. It answers before any number is up, but a promise can be sooner.
    const mockMayMissTimeout = isThenable(timeout) && hasMethod(backend, 'when');
    const request = { method, url, data, headers };
    const rule = ruleFor(network.rules, request);
    if (!rule && !mockMayMissTimeout) return backend.apply(this, args);

    // Got only now, so that an `$exceptionHandler` can still inject `$httpBackend` without a cycle.
    const work = createWork($injector.get<Runtime>(RUNTIME));
    const ms = rule ? delayOf(rule, request, network.random) : 0;
    let result: unknown;

    function deliver(answer: unknown[]): void {
      if (work.ended) return;
      work.resolve();
      callback(...answer);
    }

    function fail(status: number, xhrStatus: string): void {
      deliver([status, null, null, '', xhrStatus]);
    }

    if (rule && rule.failRate && network.random() < rule.failRate) {
      after(work, ms, () => fail(rule.status, rule.status > 0 ? 'complete' : 'error'), false);
    } else {
      args[CALLBACK] = (...answer: unknown[]): void =>
        ms ? after(work, ms, () => deliver(answer), false) : deliver(answer);
      result = backend.apply(this, args);
    }
    onTimeout(work, timeout, () => fail(-1, timeoutStatus(timeout)), false);
    return result;
  };
}
