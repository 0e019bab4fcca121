import type { IPromise, IRequestConfig } from 'angular';
import { type Callback, listOf } from '../util/values';
import type { Runtime } from '../work/runtime';
import { type Call, httpConfigOf, snapshotOf } from './call';
import { isResponse, localResponse, OK, type Response } from './response';
import { type Passenger, Trip } from './trip';
import { isSuccess, type Wire } from './wire';

/** What an attempt gave. */
export interface Reply {
  response: Response;
  /** False for a failure that an interceptor made a success of. */
  isServed: boolean;
}

/** One exchange with the server, through `$http` and all that the app has put around it. */
export function exchange(
  runtime: Runtime,
  wire: Wire,
  call: Call,
  passenger: Passenger,
): IPromise<Reply> {
  const $http = runtime.get('$http');
  const config = httpConfigOf(snapshotOf(call));
  const callerTimeout = call.options.timeout;
  // Seeing it, an interceptor that sets a default timeout knows not to.
  if (callerTimeout !== undefined) config.timeout = callerTimeout as number;
  let status: number | undefined;
  let served: Response | undefined;
  let failed: Response | undefined;

  const own: Passenger = {
    ...passenger,
    callerTimeout,
    answered(answeredWith): void {
      status = answeredWith;
      served = failed = undefined;
      passenger.answered?.(status);
    },
    served: (response) => (served = { ...response }),
    failed: (response) => (failed = { ...response }),
  };
  const trip = new Trip(own);

  /** Whether the result is a response that the server gave to this request, though it lost its mark. */
  function isVouchedFor(result: Response): boolean {
    if (!wire.isTapped) return status === undefined && isSuccess(result.status);
    return wire.served.has(result.config) && trip.recognises(result.config);
  }

  function replyOf(result: unknown): Reply {
    trip.end();
    const real =
      served ?? failed ?? localResponse(call, undefined, { ...OK, status: status ?? 200 });
    if (!isResponse(result, real.data))
      return { response: { ...real, data: result }, isServed: !!served };
    return { response: { ...real, ...result }, isServed: !!served || isVouchedFor(result) };
  }

  if (wire.isTapped) trip.mark(config);
  else listenWithoutWire(config, $http.defaults.transformResponse, own);
  return runtime.from($http(config)).then(replyOf, (failure: unknown) => {
    trip.end();
    return runtime.$q.reject(failure);
  });
}

/** The next best way to the real status, and to an abort, which interceptors can see and undo. */
function listenWithoutWire(
  config: IRequestConfig,
  defaultTransforms: unknown,
  passenger: Passenger,
): void {
  const transforms = 'transformResponse' in config ? config.transformResponse : defaultTransforms;
  config.timeout = passenger.canceled;
  config.transformResponse = listOf((transforms || []) as Callback[]).concat(
    (data, headers, status) => {
      passenger.answered?.(status as number);
      if (isSuccess(status))
        passenger.served?.({ ...OK, data, headers, status, config } as Response);
      return data;
    },
  );
}
