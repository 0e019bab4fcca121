import type { IPromise } from 'angular';
import { ANYTHING, check, FUNCTION } from '../util/args';
import { CANCELABLE } from '../util/options';
import type { Runtime } from '../work/runtime';
import type { CancelOptions, Resolved, Task, TaskContext } from '../work/types';
import { type MapOptions, runBatch } from './batch';
import { type ItemOf, type Items, itemsOf, orderedItemsOf } from './collections';

/** Stands in the place of an optional step that is left out. */
export type Skipped = false | 0 | '' | null | undefined;

/** What a step fulfils with: `undefined` if it is left out. */
export type ResultOf<S> = S extends (...args: never[]) => infer Result
  ? Resolved<Result>
  : undefined;

/** The results of a collection of steps, in the same shape. */
export type ResultsOf<Steps> = { -readonly [Key in keyof Steps]: ResultOf<Steps[Key]> };

/** A step of `sequence` or `waterfall`. Annotate `previous` to give it a type. */
export type Step = { step(previous: unknown, context: TaskContext): unknown }['step'];

/** The result of the last step that runs, or `Initial` if none does. */
export type LastResult<Steps, Initial> = Steps extends readonly []
  ? Initial
  : Steps extends readonly [...infer Earlier, infer Last]
    ? Last extends Skipped
      ? LastResult<Earlier, Initial>
      : ResultOf<Last>
    : ResultOf<Exclude<ItemOf<Steps>, Skipped>> | Initial;

/** Options of `sequence` and `waterfall`. */
export interface SequenceOptions<Initial = unknown> extends CancelOptions {
  /** What the first step gets in place of the result of a step before it. */
  initial?: Initial;
}

/** The items that are functions. A falsy one is a step left out, and any other is refused. */
function stepsAmong(where: string, { keys, slots }: Items): Items {
  keys.forEach((key) => {
    if (slots[key]) check(where, `task ${key}`, slots[key], FUNCTION);
    else slots[key] = undefined;
  });
  return { keys: keys.filter((key) => slots[key]), slots };
}

export function parallel<Tasks>(
  runtime: Runtime,
  tasks: Tasks,
  options?: MapOptions,
): IPromise<ResultsOf<Tasks>> {
  return runBatch(runtime, {
    where: 'parallel',
    collection: tasks,
    read: (where, arrived) => stepsAmong(where, itemsOf(where, arrived)),
    task: (task: Task, _key, context) => task(context),
    options,
  });
}

function runInTurn<Steps>(
  runtime: Runtime,
  where: string,
  steps: Steps,
  options?: SequenceOptions,
): IPromise<{ results: ResultsOf<Steps>; last: unknown }> {
  const { initial, cancelOn } = runtime.readOptions(where, options, {
    initial: ANYTHING,
    ...CANCELABLE,
  });
  let last = initial;
  return runBatch<Step, ResultsOf<Steps>>(runtime, {
    where,
    collection: steps,
    read: (where, arrived) => stepsAmong(where, orderedItemsOf(where, arrived)),
    task: (step, _key, context) => step(last, context),
    options: { concurrency: 1, cancelOn },
    onResult: (value) => (last = value),
  }).then((results) => ({ results, last }));
}

export function sequence<Steps>(
  runtime: Runtime,
  steps: Steps,
  options?: SequenceOptions,
): IPromise<ResultsOf<Steps>> {
  return runInTurn(runtime, 'sequence', steps, options).then(({ results }) => results);
}

export function waterfall<Steps, Initial>(
  runtime: Runtime,
  steps: Steps,
  options?: SequenceOptions<Initial>,
): IPromise<LastResult<Steps, Awaited<Initial>>> {
  return runInTurn(runtime, 'waterfall', steps, options).then(
    ({ last }) => last as LastResult<Steps, Awaited<Initial>>,
  );
}
