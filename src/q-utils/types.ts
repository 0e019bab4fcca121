import type { IPromise } from 'angular';
import type { CanceledError, TimeoutError } from '../work/errors';
import type { RetryContext } from '../work/retry';
import type { Awaitable, CancelOptions, Resolved, Task, TaskContext } from '../work/types';
import type { MapOptions } from './batch';
import type { LatestOptions } from './call-policies';
import type { Collection, CollectionSource, Contents, Filled, ItemOf, KeyOf } from './collections';
import type { AllOutcomes, AllValues, Settled } from './combine';
import type { FailureMatch } from './failures';
import type { Loader, Source, SourceValues } from './loader';
import type { CallOptions, CallTask, Managed } from './managed';
import type { Once, OnceOptions } from './once';
import type { Poll, PollOptions } from './poll';
import type { Queue, QueueOptions } from './queue';
import type { LastResult, ResultsOf, SequenceOptions, Skipped, Step } from './steps';
import type { DelayOptions, RetryOptions } from './time';
import type { Tracked, Tracker, TrackerOptions } from './track';

/** The `$qUtils` service. Every promise that it returns is a `$q` promise. */
export interface QUtils {
  /** The same outcome as a `$q` promise. */
  from<T>(awaitable: T): IPromise<Resolved<T>>;
  /** Runs a task now. A throw is a rejection. */
  try<T>(task: Task<T>, options?: CancelOptions): IPromise<Resolved<T>>;
  /** As `$q(executor)`, but a throw rejects, and the executor can notify. */
  create<T = void>(
    executor: (
      resolve: (value: Awaitable<T>) => void,
      reject: (reason?: unknown) => void,
      notify: (progress?: unknown) => void,
    ) => unknown,
  ): IPromise<T>;
  /** Wraps a function whose last argument is an error-first callback. */
  promisify<Args extends unknown[], T = void>(
    fn: (...args: [...Args, (error: unknown, value?: T) => void]) => unknown,
    thisArg?: unknown,
  ): (...args: Args) => IPromise<Resolved<T>>;
  /** Turns a generator that yields awaitables into an async function that stays in the digest. */
  async<This, Args extends unknown[], T>(
    generatorFn: (this: This, ...args: Args) => Generator<unknown, T, never>,
    options?: CancelOptions,
  ): (this: This, ...args: Args) => IPromise<Resolved<T>>;

  /** All the values of another kind of list, or of a collection that has yet to arrive. */
  all<C extends CollectionSource>(collection: C): IPromise<AllValues<Contents<C>>>;
  /** All the values, in the same shape, or the first failure. */
  all<C extends Collection>(
    collection: C,
  ): IPromise<{ -readonly [Key in keyof C]: Resolved<C[Key]> }>;
  /** The first value of another kind of list, or of a collection that has yet to arrive. */
  any<C extends CollectionSource>(collection: C): IPromise<Resolved<ItemOf<Contents<C>>>>;
  /** The first value, or an `AggregateError` when all fail. */
  any<C extends Collection>(collection: C): IPromise<Resolved<ItemOf<C>>>;
  /** The first outcome of another kind of list, or of a collection that has yet to arrive. */
  race<C extends CollectionSource>(collection: C): IPromise<Resolved<ItemOf<Contents<C>>>>;
  /** The first outcome. */
  race<C extends Collection>(collection: C): IPromise<Resolved<ItemOf<C>>>;
  /** Every outcome of another kind of list, or of a collection that has yet to arrive. */
  allSettled<C extends CollectionSource>(collection: C): IPromise<AllOutcomes<Contents<C>>>;
  /** Every outcome, in the same shape. */
  allSettled<C extends Collection>(
    collection: C,
  ): IPromise<{ -readonly [Key in keyof C]: Settled<Resolved<C[Key]>> }>;
  /** Runs a task for each item of another kind of list, or of a collection that has yet to arrive. */
  map<C extends CollectionSource, T>(
    collection: C,
    task: (item: ItemOf<Contents<C>>, key: KeyOf<Contents<C>>, context: TaskContext) => T,
    options?: MapOptions,
  ): IPromise<Filled<Contents<C>, Resolved<T>>>;
  /** Runs a task for each item, and returns the results in the same shape. */
  map<C extends Collection, T>(
    collection: C,
    task: (item: ItemOf<C>, key: KeyOf<C>, context: TaskContext) => T,
    options?: MapOptions,
  ): IPromise<Filled<C, Resolved<T>>>;
  /** Runs the tasks in another kind of list, or in a collection that has yet to arrive. */
  parallel<
    Tasks extends CollectionSource<
      Task | Skipped,
      readonly (Task | Skipped)[] | Record<string, Task | Skipped>
    >,
  >(
    tasks: Tasks,
    options?: MapOptions,
  ): IPromise<ResultsOf<Contents<Tasks>>>;
  /** Runs a collection of tasks, and returns the results in the same shape. */
  parallel<Tasks extends readonly (Task | Skipped)[] | [] | Record<string, Task | Skipped>>(
    tasks: Tasks,
    options?: MapOptions,
  ): IPromise<ResultsOf<Tasks>>;
  /** Runs the steps in another kind of list, or in one that has yet to arrive, and returns all the results. */
  sequence<Steps extends CollectionSource<Step | Skipped, readonly (Step | Skipped)[]>>(
    tasks: Steps,
    options?: SequenceOptions,
  ): IPromise<ResultsOf<Contents<Steps>>>;
  /** Runs steps one after another, and returns all the results. */
  sequence<Steps extends readonly (Step | Skipped)[] | []>(
    tasks: Steps,
    options?: SequenceOptions,
  ): IPromise<ResultsOf<Steps>>;
  /** Runs the steps in another kind of list, or in one that has yet to arrive, and returns the last result. */
  waterfall<
    Steps extends CollectionSource<Step | Skipped, readonly (Step | Skipped)[]>,
    Initial = undefined,
  >(
    tasks: Steps,
    options?: SequenceOptions<Initial>,
  ): IPromise<LastResult<Contents<Steps>, Awaited<Initial>>>;
  /** Runs steps one after another, and returns the last result. */
  waterfall<Steps extends readonly (Step | Skipped)[] | [], Initial = undefined>(
    tasks: Steps,
    options?: SequenceOptions<Initial>,
  ): IPromise<LastResult<Steps, Awaited<Initial>>>;

  /** Fulfils after `ms`. */
  delay<T = void>(ms: number, options?: DelayOptions<T>): IPromise<Resolved<T>>;
  /** Runs a task, and after `ms` rejects with a `TimeoutError` and asks the task to stop. */
  timeout<T>(task: Task<T>, ms: number, options?: CancelOptions): IPromise<Resolved<T>>;
  /** Waits for an awaitable, and after `ms` rejects with a `TimeoutError`. */
  timeout<T>(awaitable: T, ms: number, options?: CancelOptions): IPromise<Resolved<T>>;
  /** Runs a task again after each failure that may pass, waiting longer each time. */
  retry<T>(task: (context: RetryContext) => T, options?: RetryOptions): IPromise<Resolved<T>>;
  /** Runs a task again and again, never two at once. */
  poll<T>(task: Task<T>, options: PollOptions<Resolved<T>>): Poll<Resolved<T>>;

  /** A new call cancels the earlier one. */
  latest<Arg, T>(task: CallTask<Arg, T>, options?: LatestOptions<Arg>): Managed<Arg, Resolved<T>>;
  /** The running call finishes. Of those that came meanwhile, only the newest runs. */
  keepLatest<Arg, T>(task: CallTask<Arg, T>, options?: CallOptions<Arg>): Managed<Arg, Resolved<T>>;
  /** A new call joins the running one. */
  exclusive<Arg, T>(task: CallTask<Arg, T>, options?: CallOptions<Arg>): Managed<Arg, Resolved<T>>;
  /** A new call waits its turn. */
  queue<Arg, T>(task: CallTask<Arg, T>, options?: QueueOptions<Arg>): Queue<Arg, Resolved<T>>;
  /** Calls start at once, and settle in the order they were made. */
  inOrder<Arg, T>(task: CallTask<Arg, T>, options?: CallOptions<Arg>): Managed<Arg, Resolved<T>>;

  /** Calls `fn` once for each distinct list of arguments. Failures are forgotten. */
  once<Args extends unknown[], T>(
    fn: (...args: Args) => T,
    options?: OnceOptions<Args>,
  ): Once<Args, T>;
  /** Loads any subset of named sources, each once, in parallel where `needs` allows. */
  loader<Sources extends Record<string, Source>>(sources: Sources): Loader<SourceValues<Sources>>;

  /** The live state of an awaitable. Tracking counts as handling its failure. */
  track<T>(awaitable: T): Tracked<Resolved<T>>;
  /** One spinner for many requests, without flicker. */
  tracker(options?: TrackerOptions): Tracker;
  /** A `then` handler that rejects the values that match, and passes on the rest. */
  rejectIf<T>(
    predicate: (value: T) => unknown,
    toReason?: (value: T) => unknown,
  ): (value: T) => T | IPromise<never>;
  /** A `catch` handler for the errors of one class. */
  catchIf<Failure extends Error, T>(
    match: abstract new (...args: never[]) => Failure,
    handler: (error: Failure) => T,
  ): (reason: unknown) => IPromise<Resolved<T>>;
  /** A `catch` handler for the failures that match. Annotate `reason` to give it a type. */
  catchIf<T, Failure = unknown>(
    match: FailureMatch,
    handler: (reason: Failure) => T,
  ): (reason: unknown) => IPromise<Resolved<T>>;
  /** Whether a reason is a `CanceledError`. */
  isCanceled(reason: unknown): reason is CanceledError;
  /** Whether this library aborted a request of `$http` because nobody wanted it any more. */
  isAborted(failure: unknown): boolean;
  /** The reason of cancelled work. */
  CanceledError: typeof CanceledError;
  /** The reason of work that `timeout` or `attemptTimeout` ended. */
  TimeoutError: typeof TimeoutError;
}
