import { hasMethod } from '../util/values';
import { Context } from './context';
import { UNWANTED } from './http-failures';
import type { Task } from './types';
import { type Handler, hasTimedOut, mayProceed, onEnd, step, type Work } from './work';

/** What to do with an outcome. Where a handler is missing, the outcome becomes the work's own. */
export interface Handlers {
  onValue?: Handler;
  onError?: Handler;
}

/** Passes an outcome to its handler, after `onSettled`. One that comes too late is dropped. */
export function waitFor(
  work: Work,
  awaitable: unknown,
  { onValue, onError }: Handlers = {},
  onSettled?: () => void,
): void {
  work.runtime.from(awaitable).then(
    (value) => {
      onSettled?.();
      step(work, onValue ?? work.resolve, value);
    },
    (reason) => {
      onSettled?.();
      step(work, onError ?? work.reject, reason);
    },
    onValue ? undefined : work.notify,
  );
}

/** Starts a task, and waits for it. With `where`, a missing `return` gets a warning in that name. */
export function runTask(work: Work, task: Task, handlers?: Handlers, where?: string): void {
  if (!mayProceed(work)) return;
  const { runtime } = work;
  const context = new Context(runtime);
  const result = runtime.guard(() => runtime.missingReturns.call(where, task, context)) as {
    $cancelRequest(reason?: unknown): void;
  };
  const withdraw = onEnd(work, () => {
    const timedOut = hasTimedOut(work);
    context.stop(timedOut ? 'timeout' : 'unwanted');
    if (hasMethod(result, '$cancelRequest') && !runtime.sharedResources.has(result)) {
      result.$cancelRequest(timedOut ? undefined : UNWANTED);
    }
  });
  waitFor(work, result, handlers, withdraw);
}
