import type { IHttpResponse, IHttpService, IPromise } from 'angular';
import { extend } from '../core/angular';
import { List } from '../core/list';
import { runWithRetries } from '../core/retry';
import type { Runtime } from '../core/runtime';
import type { Entry, Store } from '../core/store';
import { createWork, type Handler, onEnd, step, type Work } from '../core/work';
import { type CallConfig, toHttpConfig } from './config';
import type { Identity } from './identity';

export type Response = IHttpResponse<unknown>;

/** One request and its answer, as the store holds it. */
export interface SharedRequest extends Entry, Identity {
  response?: Response;
  /** Makes a caller wait for the outcome. Only a request in flight has it. */
  enlist?(caller: Work, onResponse: Handler): void;
  /** For each view of the answer, the one promise of the callers with no options of their own. */
  plain: (IPromise<unknown> | undefined)[];
}

/** Sends `request`, and aborts it when its last caller leaves. */
export function send(
  runtime: Runtime,
  $http: IHttpService,
  store: Store<SharedRequest>,
  identify: (config: CallConfig) => Identity,
  request: SharedRequest,
  config: CallConfig,
): void {
  const flight = createWork(runtime);
  const callers = new List();
  const snapshot = extend<CallConfig>(toHttpConfig(config), { key: config.key });
  let failure: unknown;

  function land(): void {
    request.enlist = undefined;
    if (request.response) store.keep(request);
    else store.drop(request);
    callers.drain();
  }

  request.enlist = (caller, onResponse) => {
    const unlist = callers.add(() =>
      request.response ? step(caller, onResponse) : caller.reject(failure),
    );
    onEnd(caller, () => {
      unlist();
      if (callers.size || !request.enlist) return;
      store.drop(request);
      flight.cancel();
    });
  };
  store.add(request);
  flight.promise.then(
    (response) => {
      request.response = response as Response;
      land();
    },
    (reason) => {
      failure = reason;
      land();
    },
  );
  runWithRetries(
    flight,
    (context) => {
      // A retry goes out with the default headers of its own moment, perhaps another user's.
      if (context.attempt > 1 && identify(snapshot).key !== request.key) store.drop(request);
      return $http(extend(toHttpConfig(snapshot), { timeout: context.canceled }));
    },
    config.retry,
  );
}
