import type { IPromise, IRequestConfig } from 'angular';
import type { HttpTap } from '../http-tap/tap';
import { type RequestHooks, RequestTrace } from '../http-tap/trace';
import { isSuccess } from '../util/http';
import { type Callback, listOf } from '../util/values';
import type { Runtime } from '../work/runtime';
import type { Response } from '../cache/cache-entry';
import { type Call, httpConfigOf, snapshotOf } from './call';
import type { HttpDefaults } from './http-defaults';
import { isResponse, localResponse, OK } from './response';

export interface HttpServices {
  readonly runtime: Runtime;
  readonly tap: HttpTap;
  readonly httpDefaults: HttpDefaults;
}

/** The result of one attempt. */
export interface Fetched {
  response: Response;
  /** False for a failure that an interceptor made a success of. */
  isFromServer: boolean;
}

/** One attempt, through `$http` and all that the app has put around it. */
export function fetchWithHttp(
  { httpDefaults, runtime, tap }: HttpServices,
  call: Call,
  flightHooks: RequestHooks,
): IPromise<Fetched> {
  const $http = runtime.get('$http');
  const config = httpConfigOf(snapshotOf(call));
  const callerTimeout = call.options.timeout;
  // Seeing it, an interceptor that sets a default timeout knows not to.
  if (callerTimeout !== undefined) config.timeout = callerTimeout as number;
  let status: number | undefined;
  let success: Response | undefined;
  let failure: Response | undefined;

  const hooks: RequestHooks = {
    ...flightHooks,
    callerTimeout,
    onReceive(response): void {
      status = response[0];
      success = failure = undefined;
      flightHooks.onReceive(response);
    },
    onSuccess: (response) => (success = { ...response }),
    onFailure: (response) => (failure = { ...response }),
  };
  const trace = new RequestTrace(hooks);

  /** Whether the result is the server's response to this request, though it lost its mark. */
  function isServersOwn(result: Response): boolean {
    if (!tap.isInstalled) return status === undefined && isSuccess(result.status);
    return tap.interceptors.succeeded.has(result.config) && trace.recognises(result.config);
  }

  function fetchedOf(result: unknown): Fetched {
    trace.end();
    const real =
      success ?? failure ?? localResponse(call, undefined, { ...OK, status: status ?? 200 });
    if (!isResponse(result, real.data))
      return { response: { ...real, data: result }, isFromServer: !!success };
    return { response: { ...real, ...result }, isFromServer: !!success || isServersOwn(result) };
  }

  if (tap.isInstalled) trace.mark(config);
  else listenWithoutTap(config, httpDefaults.values.transformResponse, hooks);
  return runtime.from($http(config)).then(fetchedOf, (reason: unknown) => {
    trace.end();
    return runtime.$q.reject(reason);
  });
}

/** The next best way to the real status, and to an abort, which interceptors can see and undo. */
function listenWithoutTap(
  config: IRequestConfig,
  defaultTransforms: unknown,
  hooks: RequestHooks,
): void {
  const transforms = 'transformResponse' in config ? config.transformResponse : defaultTransforms;
  config.timeout = hooks.canceled;
  config.transformResponse = listOf((transforms || []) as Callback[]).concat(
    (data, headers, status) => {
      hooks.onReceive([status as number]);
      if (isSuccess(status))
        hooks.onSuccess?.({ ...OK, data, headers, status, config } as Response);
      return data;
    },
  );
}
