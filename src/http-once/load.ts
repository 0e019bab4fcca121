import type { IPromise } from 'angular';
import type { Runtime } from '../work/runtime';
import { runTask } from '../work/tasks';
import type { RetryContext } from '../work/retry';
import { angular } from '../util/angular';
import { createWork } from '../work/work';
import { type Call, httpConfigOf, snapshotOf } from './call';
import type { Reply } from './exchange';
import { localResponse, OK } from './response';
import type { Passenger } from './trip';
import { isSuccess, type Wire } from './wire';

/** From AngularJS 1.7, `$resource` calls `$http` up to three ticks after it was called itself. */
const RESOURCE_TICKS = 4;

/** Calls `fn` now and in each of the next ticks. */
function everyTick(runtime: Runtime, fn: () => void, ticks = RESOURCE_TICKS): void {
  fn();
  if (ticks > 0) runtime.get('$rootScope').$evalAsync(() => everyTick(runtime, fn, ticks - 1));
}

/** As `exchange`, through the app's own function. Its requests are reads, and its own to abort. */
export function exchangeByLoad(
  runtime: Runtime,
  wire: Wire,
  call: Call,
  { flight, sent, answered }: Passenger,
  { attempt, canceled }: RetryContext,
): IPromise<Reply> {
  let isServed = true;

  function board(): Passenger {
    let hasFailed = false;
    return {
      flight,
      sent,
      answered(status): void {
        hasFailed = !isSuccess(status);
        answered!(status);
      },
      fulfilled: () => (isServed &&= !hasFailed),
    };
  }

  const work = createWork(runtime, { cancelOn: canceled });
  // Ticks run in the order they were asked for, so those of `load` stay between these two.
  everyTick(runtime, () => (wire.boardReader = board));
  runTask(work, (context) =>
    call.load!(httpConfigOf(snapshotOf(call)), angular.extend(context, { attempt })),
  );
  everyTick(runtime, () => (wire.boardReader = undefined));
  return work.promise.then((data) => ({ response: localResponse(call, data, OK), isServed }));
}
