import type { IPromise } from 'angular';
import { check, checkTask, FLAG, FUNCTION } from '../util/args';
import { isThenable, noop, propertyOf, tagOf } from '../util/values';
import type { Runtime } from '../work/runtime';
import { type Handlers, waitFor } from '../work/tasks';
import type { CancelOptions, Resolved } from '../work/types';
import { createWork, onEnd, step, type Work } from '../work/work';
import { fromGiven } from './awaitables';

const ASYNC_FUNCTION =
  '[$qUtils:slip] async: got an async function. Write function* and yield in place of async and await';

export function async<This, Args extends unknown[], T>(
  runtime: Runtime,
  generatorFn: (this: This, ...args: Args) => Generator<unknown, T, never>,
  options?: CancelOptions,
): (this: This, ...args: Args) => IPromise<Resolved<T>> {
  const where = 'async';
  checkTask(where, generatorFn);
  const lifetime = runtime.readOptions(where, options);
  if (/^Async/.test(tagOf(generatorFn))) runtime.warnOnce(ASYNC_FUNCTION);

  return function (...args) {
    const call = createWork<Resolved<T>>(runtime, lifetime);
    let generator: Generator;

    function resume(work: Work, method: 'next' | 'throw' | 'return', input?: unknown): void {
      const yielded = generator[method](input);
      // An async generator gives promises here, and would never be done.
      check(where, 'generator.next().done', yielded.done, FLAG);
      if (yielded.done) return waitFor(work, yielded.value);
      const handlers: Handlers = {
        onValue: (result) => resume(work, 'next', result),
        onError: (reason) => resume(work, 'throw', reason),
      };
      // Added only now, because a generator cannot be unwound while it runs.
      const withdraw = onEnd(work, unwind);
      waitFor(work, fromGiven(runtime, where, yielded.value), handlers, withdraw);
    }

    // A `finally` block may yield, so unwinding is work of its own, whose outcome nobody wants.
    function unwind(): void {
      const work = createWork(runtime);
      work.promise.catch(noop);
      step(work, () => resume(work, 'return'));
    }

    step(call, () => {
      generator = generatorFn.apply(this, args) as Generator;
      // An async function that was compiled for older browsers shows only in its result.
      if (isThenable(generator)) runtime.warnOnce(ASYNC_FUNCTION);
      check(where, 'generator.next', propertyOf(generator, 'next'), FUNCTION);
      resume(call, 'next');
    });
    return call.promise;
  };
}
