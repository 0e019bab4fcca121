import type { IPromise } from 'angular';
import { check, checkTask, FLAG, FUNCTION, readOptions } from '../core/args';
import type { Runtime } from '../core/runtime';
import type { CancelOptions } from '../core/types';
import { type Callback, noop, propertyOf } from '../core/values';
import { createWork, onEnd, step, waitFor, type Work } from '../core/work';

export function async(
  runtime: Runtime,
  where: string,
  generatorFn: Callback,
  options?: CancelOptions,
): Callback {
  checkTask(where, generatorFn);
  const lifetime = readOptions(where, options);

  return function (this: unknown, ...args: unknown[]): IPromise<unknown> {
    const call = createWork(runtime, lifetime);
    let generator: Generator;

    function resume(work: Work, method: 'next' | 'throw' | 'return', input?: unknown): void {
      const yielded = generator[method](input);
      // An async generator gives promises here, and would never be done.
      check(where, 'generator.next().done', yielded.done, FLAG);
      if (yielded.done) return waitFor(work, yielded.value);
      // Added only now, because a generator cannot be unwound while it runs.
      const withdraw = onEnd(work, unwind);
      waitFor(
        work,
        yielded.value,
        (result) => resume(work, 'next', result),
        (reason) => resume(work, 'throw', reason),
        withdraw,
      );
    }

    // A `finally` block may yield, so unwinding is work of its own, whose outcome nobody wants.
    function unwind(): void {
      const work = createWork(runtime);
      work.promise.catch(noop);
      step(work, () => resume(work, 'return'));
    }

    step(call, () => {
      generator = generatorFn.apply(this, args) as Generator;
      check(where, 'generator.next', propertyOf(generator, 'next'), FUNCTION);
      resume(call, 'next');
    });
    return call.promise;
  };
}
