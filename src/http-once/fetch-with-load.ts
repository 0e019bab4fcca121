import type { IPromise } from 'angular';
import type { TapListener } from '../http-tap/tap';
import type { RequestHooks } from '../http-tap/trace';
import { angular } from '../util/angular';
import { headersGetter, parseHeaders } from '../util/headers';
import { isSuccess } from '../util/http';
import { hasMethod } from '../util/values';
import type { RetryContext } from '../work/retry';
import type { Runtime } from '../work/runtime';
import { runTask } from '../work/tasks';
import type { Task } from '../work/types';
import { createWork, onEnd } from '../work/work';
import type { Response } from '../cache/cache-entry';
import { type Call, httpConfigOf, snapshotOf } from './call';
import type { Fetched, HttpServices } from './fetch-with-http';
import { localResponse, OK } from './response';

/** From AngularJS 1.7, `$resource` calls `$http` up to three ticks after it was called itself. */
const RESOURCE_TICKS = 4;

/** Calls `fn` now and in each of the next ticks. */
export function everyTick(runtime: Runtime, fn: () => void, ticks = RESOURCE_TICKS): void {
  fn();
  if (ticks > 0) runtime.get('$rootScope').$evalAsync(() => everyTick(runtime, fn, ticks - 1));
}

/** One attempt through the app's own function. Its requests are reads, and its own to abort. */
export function fetchWithLoad(
  { runtime, tap }: HttpServices,
  call: Call,
  createSenderHooks: () => RequestHooks,
  { attempt, canceled }: RetryContext,
): IPromise<Fetched> {
  const { interceptors } = tap;
  const work = createWork(runtime, { cancelOn: canceled });
  let isFromServer = true;
  const requests = new Set<object>();
  let headers: Response['headers'] | undefined;

  /** A request that begins after a response, and ends before `load` does, is taken for its next. */
  const countLateRequests: TapListener = (request) =>
    request.origin ? undefined : () => requests.add(request);

  function createHooks(): RequestHooks {
    const sender = createSenderHooks();
    let hasFailed = false;
    return {
      origin: sender.origin,
      onTimeout: sender.onTimeout,
      onSettled: sender.onSettled,
      send(request, transmit, respond): void {
        requests.add(sender);
        sender.send(request, transmit, respond);
      },
      onReceive(response): void {
        hasFailed = !isSuccess(response[0]);
        headers = headersGetter(() => parseHeaders(response[2]));
        onEnd(work, tap.listen(countLateRequests));
        sender.onReceive(response);
      },
      onFulfilled(result): void {
        isFromServer &&= !hasFailed;
        requests.add(sender);
        // A request of `$httpOnce` has hooks of its own.
        if (hasMethod(result, 'headers')) headers ??= (result as Response).headers;
      },
    };
  }

  // Ticks run in the order they were queued, so those of `load` stay between these two.
  everyTick(runtime, () => (interceptors.createReadHooks = createHooks));
  const load: Task = (context) =>
    call.load!(httpConfigOf(snapshotOf(call)), angular.extend(context, { attempt }));
  runTask(work, load, undefined, 'load');
  everyTick(runtime, () => (interceptors.createReadHooks = undefined));
  return work.promise.then((data) => {
    const response = localResponse(call, data, OK);
    if (headers && requests.size === 1) response.headers = headers;
    return { response, isFromServer };
  });
}
