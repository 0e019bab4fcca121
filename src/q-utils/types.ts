import type { IPromise } from 'angular';
import type { CanceledError, TimeoutError } from '../core/errors';
import type {
  Awaitable,
  CancelOptions,
  Resolved,
  RetryContext,
  RetryPolicy,
  Task,
  TaskContext,
} from '../core/types';

/** An array or a plain object. The empty tuple makes TypeScript infer tuples. */
export type Collection = readonly unknown[] | [] | object;

/** The items of an array, or the values of an object. */
export type ItemOf<C> = C extends readonly unknown[] ? C[number] : C[keyof C];

/** The indexes of an array, or the keys of an object. */
export type KeyOf<C> = C extends readonly unknown[] ? number : `${keyof C & (string | number)}`;

/** A collection of the same shape that holds `Value`s. */
export type Filled<C, Value> = { -readonly [Key in keyof C]: Value };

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

/** One outcome of `allSettled`. */
export type Settled<T> =
  { status: 'fulfilled'; value: T } | { status: 'rejected'; reason: unknown };

/** What `map`, `parallel`, `sequence` and `waterfall` notify as each result arrives. */
export interface Progress<Value = unknown> {
  /** How many tasks have ended, failed ones included. */
  done: number;
  /** How many tasks there are, without steps that were left out. */
  total: number;
  /** The index or key of the task that has just fulfilled. */
  key: number | string;
  /** Its result. */
  value: Value;
}

/** Options of `map` and `parallel`. */
export interface MapOptions extends CancelOptions {
  /** The most tasks that run at once. Default `Infinity`. */
  concurrency?: number;
  /** With `false`, all tasks run and failures end in one `AggregateError`. Default `true`. */
  stopOnError?: boolean;
}

/** Options of `sequence` and `waterfall`. */
export interface SequenceOptions<Initial = unknown> extends CancelOptions {
  /** The `previous` of the first step. */
  initial?: Initial;
}

/** Options of `delay`. */
export interface DelayOptions<Value = unknown> extends CancelOptions {
  /** What to fulfil with. */
  value?: Value;
}

/** Options of `retry`. */
export interface RetryOptions extends RetryPolicy, CancelOptions {}

/** Options of `poll`. */
export interface PollOptions<Value = unknown> extends CancelOptions {
  /** The wait between the end of one run and the start of the next, in ms. */
  interval: number;
  /** With `false`, waits `interval` before the first run. Default `true`. */
  immediate?: boolean;
  /** Ends the poll when it returns something truthy. */
  until?(value: Value): unknown;
  /** With `true`, the first failure ends the poll and rejects its promise. Default `false`. */
  stopOnError?: boolean;
  /** Called with every failure. */
  onError?(error: unknown): unknown;
  /** Holds back a run that is due until the page is visible again. Default `true`. */
  pauseWhenHidden?: boolean;
}

/** The live state of some work, for a template. */
export interface Tracked<Value> {
  /** Whether work is under way. */
  readonly pending: boolean;
  /** The latest result. */
  readonly value: Value | undefined;
  /** The latest failure. */
  readonly error: unknown;
  /** The outcome. */
  readonly promise: IPromise<Value>;
}

/** The live state of a poll. */
export interface Poll<Value> extends Omit<Tracked<Value>, 'promise'> {
  /** Notifies each value, and fulfils with the last on `until` or `stop()`. */
  readonly promise: IPromise<Value | undefined>;
  /** Runs now, unless a run is under way. */
  refresh(): void;
  /** Ends the poll and tells a running task. */
  stop(): void;
}

/** A task of `latest`, `exclusive`, `queue` or `inOrder`. */
export type CallTask<Arg = unknown, Result = unknown> = (arg: Arg, context: TaskContext) => Result;

/** A task with a rule for calls that overlap. */
export interface Managed<Arg, Value> {
  /** Calls the task under that rule. */
  (...args: undefined extends Arg ? [arg?: Arg] : [arg: Arg]): IPromise<Value>;
  /** The number of unsettled calls. */
  readonly pending: number;
  /** Cancels the unsettled calls. The function stays usable. */
  cancel(): void;
}

/** Options of `latest`. */
export interface LatestOptions extends CancelOptions {
  /** How long a call waits for a newer one before it starts, in ms. Default 0. */
  debounce?: number;
}

/** Options of `queue`. */
export interface QueueOptions extends CancelOptions {
  /** The most calls that run at once. Default 1. */
  concurrency?: number;
}

/** Options of `once`. */
export interface OnceOptions<Args extends unknown[] = unknown[]> {
  /** How long a result is used after it arrives, in ms. Default `Infinity`. */
  ttl?: number;
  /** Gives the value to compare instead of the arguments. */
  key?(...args: Args): unknown;
  /** The most results to keep. The least recently used goes first. Default 1000. */
  capacity?: number;
}

/** A `$resource` result as it is, and anything else as a promise. */
export type Shared<Result> = [Result] extends [{ $promise: PromiseLike<unknown> }]
  ? Result
  : IPromise<Resolved<Result>>;

/** A function that loads once for each distinct list of arguments. */
export interface Once<Args extends unknown[], Result> {
  /** Gives the shared result, and loads it if there is none. */
  (...args: Args): Shared<Result>;
  /** Forgets the result for these arguments. */
  invalidate(...args: Args): void;
  /** Loads again now. Later callers get the new result. */
  refresh(...args: Args): Shared<Result>;
  /** Forgets every result. */
  clear(): void;
}

/** A source of `loader` that needs others first. */
export interface DependentSource {
  /** The names of those others. */
  needs?: readonly string[];
  /** Gets their values by name. Annotate `values` to give it a type. */
  load(values: Record<string, unknown>): unknown;
}

/** A source of `loader`. */
export type Source = (() => unknown) | DependentSource;

/** The value of each source, by name. */
export type SourceValues<Sources> = {
  [Name in keyof Sources]: ResultOf<
    Sources[Name] extends { load: infer Load } ? Load : Sources[Name]
  >;
};

/** Fetches the named sources and what they need, and gives the named ones. */
export interface Load<Values> {
  /** Names them in a list. */
  <Name extends keyof Values>(names: readonly Name[]): IPromise<Pick<Values, Name>>;
  /** Names them by flags. */
  <Flags extends { [Name in keyof Values]?: boolean }>(
    flags: Flags & Record<Exclude<keyof Flags, keyof Values>, never> & { [index: number]: never },
  ): IPromise<
    {
      [Name in keyof Values & keyof Flags as Flags[Name] extends true ? Name : never]: Values[Name];
    } & Partial<Values>
  >;
}

/** Loads named sources, each once. Call it, or call its `load`. */
export interface Loader<Values> extends Load<Values> {
  /** The loader itself. */
  load: Load<Values>;
  /** Forgets a source and all that need it, or every source. */
  invalidate(name?: keyof Values): void;
}

/** Options of `tracker`. */
export interface TrackerOptions {
  /** How long work must last before `active` turns on, in ms. Default 0. */
  activationDelay?: number;
  /** How long `active` then stays on at least, in ms. Default 0. */
  minDuration?: number;
}

/** One spinner for many requests. */
export interface Tracker {
  /** Whether to show it. */
  readonly active: boolean;
  /** Tracks more work, and gives its outcome. */
  add<T>(awaitable: T): IPromise<Resolved<T>>;
}

/** An HTTP status, a list of them, or a predicate. */
export type FailureMatch = number | readonly number[] | { test(reason: unknown): unknown }['test'];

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

  /** All the values, in the same shape, or the first failure. */
  all<C extends Collection>(
    collection: C,
  ): IPromise<{ -readonly [Key in keyof C]: Resolved<C[Key]> }>;
  /** The first value, or an `AggregateError` when all fail. */
  any<C extends Collection>(collection: C): IPromise<Resolved<ItemOf<C>>>;
  /** The first outcome. */
  race<C extends Collection>(collection: C): IPromise<Resolved<ItemOf<C>>>;
  /** Every outcome, in the same shape. */
  allSettled<C extends Collection>(
    collection: C,
  ): IPromise<{ -readonly [Key in keyof C]: Settled<Resolved<C[Key]>> }>;
  /** Runs a task for each item, and gives the results in the same shape. */
  map<C extends Collection, T>(
    collection: C,
    task: (item: ItemOf<C>, key: KeyOf<C>, context: TaskContext) => T,
    options?: MapOptions,
  ): IPromise<Filled<C, Resolved<T>>>;
  /** Runs a collection of tasks, and gives the results in the same shape. */
  parallel<Tasks extends readonly (Task | Skipped)[] | [] | Record<string, Task | Skipped>>(
    tasks: Tasks,
    options?: MapOptions,
  ): IPromise<ResultsOf<Tasks>>;
  /** Runs steps one after another, and gives all the results. */
  sequence<Steps extends readonly (Step | Skipped)[] | []>(
    tasks: Steps,
    options?: SequenceOptions,
  ): IPromise<ResultsOf<Steps>>;
  /** Runs steps one after another, and gives the last result. */
  waterfall<Steps extends readonly (Step | Skipped)[] | [], Initial = undefined>(
    tasks: Steps,
    options?: SequenceOptions<Initial>,
  ): IPromise<LastResult<Steps, Awaited<Initial>>>;

  /** Fulfils after `ms`. */
  delay<T = void>(ms: number, options?: DelayOptions<T>): IPromise<Resolved<T>>;
  /** Runs a task, and after `ms` rejects with a `TimeoutError` and tells the task. */
  timeout<T>(task: Task<T>, ms: number, options?: CancelOptions): IPromise<Resolved<T>>;
  /** Waits for an awaitable, and after `ms` rejects with a `TimeoutError`. */
  timeout<T>(awaitable: T, ms: number, options?: CancelOptions): IPromise<Resolved<T>>;
  /** Runs a task again after each failure that may pass, waiting longer each time. */
  retry<T>(task: (context: RetryContext) => T, options?: RetryOptions): IPromise<Resolved<T>>;
  /** Runs a task again and again, never two at once. */
  poll<T>(task: Task<T>, options: PollOptions<Resolved<T>>): Poll<Resolved<T>>;

  /** A new call cancels the earlier one. */
  latest<Arg, T>(task: CallTask<Arg, T>, options?: LatestOptions): Managed<Arg, Resolved<T>>;
  /** A new call joins the running one. */
  exclusive<Arg, T>(task: CallTask<Arg, T>, options?: CancelOptions): Managed<Arg, Resolved<T>>;
  /** A new call waits its turn. */
  queue<Arg, T>(task: CallTask<Arg, T>, options?: QueueOptions): Managed<Arg, Resolved<T>>;
  /** Calls start at once, and settle in the order they were made. */
  inOrder<Arg, T>(task: CallTask<Arg, T>, options?: CancelOptions): Managed<Arg, Resolved<T>>;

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
  /** The reason of cancelled work. */
  CanceledError: typeof CanceledError;
  /** The reason of work that `timeout` ended. */
  TimeoutError: typeof TimeoutError;
}
