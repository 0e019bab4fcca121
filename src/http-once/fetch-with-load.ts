import type { IPromise } from 'angular';
import { isSuccess } from '../http-tap/backend';
import type { RequestHooks } from '../http-tap/trace';
import { angular } from '../util/angular';
import type { RetryContext } from '../work/retry';
import type { Runtime } from '../work/runtime';
import { runTask } from '../work/tasks';
import { createWork } from '../work/work';
import { type Call, httpConfigOf, snapshotOf } from './call';
import type { Fetched, HttpServices } from './fetch-with-http';
import { localResponse, OK } from './response';

/** From AngularJS 1.7, `$resource` calls `$http` up to three ticks after it was called itself. */
const RESOURCE_TICKS = 4;

/** Calls `fn` now and in each of the next ticks. */
function everyTick(runtime: Runtime, fn: () => void, ticks = RESOURCE_TICKS): void {
  fn();
  if (ticks > 0) runtime.get('$rootScope').$evalAsync(() => everyTick(runtime, fn, ticks - 1));
}

/** One attempt through the app's own function. Its requests are reads, and its own to abort. */
export function fetchWithLoad(
  { runtime, tap: { interceptors } }: HttpServices,
  call: Call,
  { origin, send, onReceive }: RequestHooks,
  { attempt, canceled }: RetryContext,
): IPromise<Fetched> {
  let isFromServer = true;

  function createHooks(): RequestHooks {
    let hasFailed = false;
    return {
      origin,
      send,
      onReceive(response): void {
        hasFailed = !isSuccess(response[0]);
        onReceive(response);
      },
      onFulfilled: () => (isFromServer &&= !hasFailed),
    };
  }

  const work = createWork(runtime, { cancelOn: canceled });
  // Ticks run in the order they were queued, so those of `load` stay between these two.
  everyTick(runtime, () => (interceptors.createReadHooks = createHooks));
  runTask(work, (context) =>
    call.load!(httpConfigOf(snapshotOf(call)), angular.extend(context, { attempt })),
  );
  everyTick(runtime, () => (interceptors.createReadHooks = undefined));
  return work.promise.then((data) => ({ response: localResponse(call, data, OK), isFromServer }));
}
