import type { IHttpResponse, IPromise } from 'angular';
import type { CanceledError, TimeoutError } from '../work/errors';
import type { RetryContext } from '../work/retry';
import type { Awaitable, CancelOptions, Resolved, Task, TaskContext } from '../work/types';
import type { MapOptions } from './batch';
import type { LatestOptions } from './call-policies';
import type { Collection, CollectionSource, Contents, Filled, ItemOf, KeyOf } from './collections';
import type { AllOutcomes, AllValues, Settled } from './combine';
import type { FailureMatch } from './failures';
import type { KeepLatest } from './keep-latest';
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
  /**
   * Turns a value, any promise or a `$resource` result into a `$q` promise, so that a digest
   * follows it.
   *
   * @example
   * ```js
   * $qUtils.from(navigator.clipboard.readText()).then((text) => (vm.pasted = text));
   * ```
   */
  from<T>(awaitable: T): IPromise<Resolved<T>>;
  /**
   * Runs a task now, and returns a promise of its result. A throw becomes a rejection.
   *
   * @example
   * ```js
   * $qUtils.try(({ signal }) => fetch('/report', { signal }), { cancelOn: $scope });
   * ```
   */
  try<T>(task: Task<T>, options?: CancelOptions): IPromise<Resolved<T>>;
  /**
   * Makes a promise as `$q(executor)` does, but a throw rejects it, and the executor can notify.
   *
   * @example
   * ```js
   * $qUtils.create((resolve, reject, notify) => upload(file, { resolve, reject, progress: notify }));
   * ```
   */
  create<T = void>(
    executor: (
      resolve: (value: Awaitable<T>) => void,
      reject: (reason?: unknown) => void,
      notify: (progress?: unknown) => void,
    ) => unknown,
  ): IPromise<T>;
  /**
   * Turns a function whose last argument is an error-first callback into one that returns a
   * promise.
   *
   * @example
   * ```js
   * const readItem = $qUtils.promisify(storage.getItem, storage);
   * readItem('draft').then(show);
   * ```
   */
  promisify<Args extends unknown[], T = void>(
    fn: (...args: [...Args, (error: unknown, value?: T) => void]) => unknown,
    thisArg?: unknown,
  ): (...args: Args) => IPromise<Resolved<T>>;
  /**
   * Turns a generator that yields awaitables into an async function that stays in the digest.
   *
   * @example
   * ```js
   * vm.open = $qUtils.async(function* (id) {
   *   vm.order = yield $httpOnce(`/orders/${id}`);
   * });
   * ```
   */
  async<This, Args extends unknown[], T>(
    generatorFn: (this: This, ...args: Args) => Generator<unknown, T, never>,
    options?: CancelOptions,
  ): (this: This, ...args: Args) => IPromise<Resolved<T>>;

  /**
   * Waits for all values of a `Set` or another list, or of a collection that has yet to arrive.
   *
   * @example
   * ```js
   * $qUtils.all({ user: User.get(), tags: Tag.query() }).then(({ user, tags }) => show(user, tags));
   * ```
   */
  all<C extends CollectionSource>(collection: C): IPromise<AllValues<Contents<C>>>;
  /**
   * Waits for all values of an array or an object, and returns them in the same shape. The first
   * failure rejects.
   *
   * @example
   * ```js
   * $qUtils.all({ user: User.get(), tags: Tag.query() }).then(({ user, tags }) => show(user, tags));
   * ```
   */
  all<C extends Collection>(
    collection: C,
  ): IPromise<{ -readonly [Key in keyof C]: Resolved<C[Key]> }>;
  /**
   * Returns the first value of a `Set` or another list, or of a collection that has yet to arrive.
   *
   * @example
   * ```js
   * $qUtils.any([$http.get(primary), $http.get(mirror)]).then(show);
   * ```
   */
  any<C extends CollectionSource>(collection: C): IPromise<Resolved<ItemOf<Contents<C>>>>;
  /**
   * Returns the first value. If all fail, it rejects with an `AggregateError`.
   *
   * @example
   * ```js
   * $qUtils.any([$http.get(primary), $http.get(mirror)]).then(show);
   * ```
   */
  any<C extends Collection>(collection: C): IPromise<Resolved<ItemOf<C>>>;
  /**
   * Settles as the first to settle in a `Set` or another list, or in a collection that has yet to
   * arrive.
   *
   * @example
   * ```js
   * $qUtils.race([dialog.result, $qUtils.delay(30000, { value: 'dismissed' })]);
   * ```
   */
  race<C extends CollectionSource>(collection: C): IPromise<Resolved<ItemOf<Contents<C>>>>;
  /**
   * Settles as the first of the promises to settle, with its value or its failure.
   *
   * @example
   * ```js
   * $qUtils.race([dialog.result, $qUtils.delay(30000, { value: 'dismissed' })]);
   * ```
   */
  race<C extends Collection>(collection: C): IPromise<Resolved<ItemOf<C>>>;
  /**
   * Waits for every outcome of a `Set` or another list, or of a collection that has yet to arrive.
   *
   * @example
   * ```js
   * $qUtils.allSettled(uploads).then((all) => all.filter(({ status }) => status === 'rejected'));
   * ```
   */
  allSettled<C extends CollectionSource>(collection: C): IPromise<AllOutcomes<Contents<C>>>;
  /**
   * Waits for every outcome, and returns `{ status, value }` or `{ status, reason }` for each.
   *
   * @example
   * ```js
   * $qUtils.allSettled(uploads).then((all) => all.filter(({ status }) => status === 'rejected'));
   * ```
   */
  allSettled<C extends Collection>(
    collection: C,
  ): IPromise<{ -readonly [Key in keyof C]: Settled<Resolved<C[Key]>> }>;
  /**
   * Runs a task for each item of another kind of list, or of a collection that has yet to arrive.
   *
   * @example
   * ```js
   * $qUtils.map(files, (file) => upload(file), { concurrency: 3 });
   * ```
   */
  map<C extends CollectionSource, T>(
    collection: C,
    task: (item: ItemOf<Contents<C>>, key: KeyOf<Contents<C>>, context: TaskContext) => T,
    options?: MapOptions,
  ): IPromise<Filled<Contents<C>, Resolved<T>>>;
  /**
   * Runs a task for each item, and returns the results in the same shape.
   *
   * @example
   * ```js
   * $qUtils.map(files, (file) => upload(file), { concurrency: 3 });
   * ```
   */
  map<C extends Collection, T>(
    collection: C,
    task: (item: ItemOf<C>, key: KeyOf<C>, context: TaskContext) => T,
    options?: MapOptions,
  ): IPromise<Filled<C, Resolved<T>>>;
  /**
   * Runs the tasks in another kind of list, or in a collection that has yet to arrive.
   *
   * @example
   * ```js
   * $qUtils.parallel([loadUser, isAdmin && loadAudit], { cancelOn: $scope });
   * ```
   */
  parallel<
    Tasks extends CollectionSource<
      Task | Skipped,
      readonly (Task | Skipped)[] | Record<string, Task | Skipped>
    >,
  >(
    tasks: Tasks,
    options?: MapOptions,
  ): IPromise<ResultsOf<Contents<Tasks>>>;
  /**
   * Runs a collection of tasks, and returns the results in the same shape.
   *
   * @example
   * ```js
   * $qUtils.parallel([loadUser, isAdmin && loadAudit], { cancelOn: $scope });
   * ```
   */
  parallel<Tasks extends readonly (Task | Skipped)[] | [] | Record<string, Task | Skipped>>(
    tasks: Tasks,
    options?: MapOptions,
  ): IPromise<ResultsOf<Tasks>>;
  /**
   * Runs the steps in another kind of list, or in one that has yet to arrive, and returns all the
   * results.
   *
   * @example
   * ```js
   * $qUtils.sequence([needsLogin && logIn, loadCart, checkOut]);
   * ```
   */
  sequence<Steps extends CollectionSource<Step | Skipped, readonly (Step | Skipped)[]>>(
    tasks: Steps,
    options?: SequenceOptions,
  ): IPromise<ResultsOf<Contents<Steps>>>;
  /**
   * Runs steps one after another, and returns all the results.
   *
   * @example
   * ```js
   * $qUtils.sequence([needsLogin && logIn, loadCart, checkOut]);
   * ```
   */
  sequence<Steps extends readonly (Step | Skipped)[] | []>(
    tasks: Steps,
    options?: SequenceOptions,
  ): IPromise<ResultsOf<Steps>>;
  /**
   * Runs the steps in another kind of list, or in one that has yet to arrive, and returns the last
   * result.
   *
   * @example
   * ```js
   * $qUtils.waterfall([validate, resize, upload], { initial: file });
   * ```
   */
  waterfall<
    Steps extends CollectionSource<Step | Skipped, readonly (Step | Skipped)[]>,
    Initial = undefined,
  >(
    tasks: Steps,
    options?: SequenceOptions<Initial>,
  ): IPromise<LastResult<Contents<Steps>, Awaited<Initial>>>;
  /**
   * Runs steps one after another, and returns the last result.
   *
   * @example
   * ```js
   * $qUtils.waterfall([validate, resize, upload], { initial: file });
   * ```
   */
  waterfall<Steps extends readonly (Step | Skipped)[] | [], Initial = undefined>(
    tasks: Steps,
    options?: SequenceOptions<Initial>,
  ): IPromise<LastResult<Steps, Awaited<Initial>>>;

  /**
   * Returns a promise that fulfils after `ms`.
   *
   * @example
   * ```js
   * $qUtils.delay(3000, { cancelOn: $scope }).then(hideToast);
   * ```
   */
  delay<T = void>(ms: number, options?: DelayOptions<T>): IPromise<Resolved<T>>;
  /**
   * Runs a task, and after `ms` rejects with a `TimeoutError` and asks the task to stop.
   *
   * @example
   * ```js
   * $qUtils.timeout(({ canceled }) => $http.get('/report', { timeout: canceled }), 5000);
   * ```
   */
  timeout<T>(task: Task<T>, ms: number, options?: CancelOptions): IPromise<Resolved<T>>;
  /**
   * Waits for an awaitable, and after `ms` rejects with a `TimeoutError`.
   *
   * @example
   * ```js
   * $qUtils.timeout(dialog.result, 30000).catch(closeDialog);
   * ```
   */
  timeout<T>(awaitable: T, ms: number, options?: CancelOptions): IPromise<Resolved<T>>;
  /**
   * Runs a task again after each failure that may pass, waiting longer each time.
   *
   * @example
   * ```js
   * $qUtils.retry(() => $http.get('/report'), { retries: 5, cancelOn: $scope });
   * ```
   */
  retry<T>(task: (context: RetryContext) => T, options?: RetryOptions): IPromise<Resolved<T>>;
  /**
   * Runs a task again and again, never two runs at once. Returns a live object for a template.
   *
   * @example
   * ```js
   * vm.status = $qUtils.poll(() => $http.get('/status'), { interval: 10000, cancelOn: $scope });
   * ```
   */
  poll<T>(task: Task<T>, options: PollOptions<Resolved<T>>): Poll<Resolved<T>>;

  /**
   * Wraps a task so that a new call cancels the earlier call, as a search needs.
   *
   * @example
   * ```js
   * vm.search = $qUtils.latest((q) => $http.get('/cities', { params: { q } }), { debounce: 200 });
   * ```
   */
  latest<Arg, T>(task: CallTask<Arg, T>, options?: LatestOptions<Arg>): Managed<Arg, Resolved<T>>;
  /**
   * Wraps a task so that the running call finishes, and only the newest of the waiting calls runs
   * next, as an autosave needs.
   *
   * @example
   * ```js
   * vm.autosave = $qUtils.keepLatest((draft) => $http.put('/draft', draft), { debounce: 500 });
   * ```
   */
  keepLatest<Arg, T>(
    task: CallTask<Arg, T>,
    options?: LatestOptions<Arg>,
  ): KeepLatest<Arg, Resolved<T>>;
  /**
   * Wraps a task so that a new call joins the running call, and a double click writes once. The
   * new call's argument is ignored, so give a `key` if the argument says what to work on.
   *
   * @example
   * ```js
   * vm.remove = $qUtils.exclusive((id) => $http.delete(`/orders/${id}`), { key: (id) => id });
   * ```
   */
  exclusive<Arg, T>(task: CallTask<Arg, T>, options?: CallOptions<Arg>): Managed<Arg, Resolved<T>>;
  /**
   * Wraps a task so that a new call waits for its turn.
   *
   * @example
   * ```js
   * const upload = $qUtils.queue((file) => $http.post('/files', file), { concurrency: 2 });
   * ```
   */
  queue<Arg, T>(task: CallTask<Arg, T>, options?: QueueOptions<Arg>): Queue<Arg, Resolved<T>>;
  /**
   * Wraps a task so that calls start at once, but settle in the order they were made.
   *
   * @example
   * ```js
   * vm.loadPage = $qUtils.inOrder((page) => $http.get('/feed', { params: { page } }));
   * ```
   */
  inOrder<Arg, T>(task: CallTask<Arg, T>, options?: CallOptions<Arg>): Managed<Arg, Resolved<T>>;

  /**
   * Wraps `fn` so that it is called once for each distinct list of arguments, and all callers
   * share the result. A failure is forgotten.
   *
   * @example
   * ```js
   * const loadTypes = $qUtils.once(() => Type.query());
   * vm.types = loadTypes();
   * ```
   */
  once<Args extends unknown[], T>(
    fn: (...args: Args) => T,
    options?: OnceOptions<Args>,
  ): Once<Args, T>;
  /**
   * Loads any subset of named sources, each once, in parallel where `needs` allows.
   *
   * @example
   * ```js
   * const account = $qUtils.loader({
   *   user: () => User.get(),
   *   rates: { needs: ['user'], load: ({ user }) => Rate.query({ country: user.country }) },
   * });
   * account.load(['rates']).then(({ rates }) => show(rates));
   * ```
   */
  loader<Sources extends Record<string, Source>>(sources: Sources): Loader<SourceValues<Sources>>;

  /**
   * Returns a live `{ pending, value, error }` of a promise, for a template. Tracking counts as
   * handling its failure.
   *
   * @example
   * ```js
   * vm.orders = $qUtils.track($httpOnce('/orders'));
   * ```
   */
  track<T>(awaitable: T): Tracked<Resolved<T>>;
  /**
   * Makes one spinner for many requests, which does not flicker.
   *
   * @example
   * ```js
   * vm.spinner = $qUtils.tracker({ activationDelay: 150, minDuration: 400 });
   * vm.spinner.add($http.get('/orders'));
   * ```
   */
  tracker(options?: TrackerOptions): Tracker;
  /**
   * Makes a `then` handler that rejects the values that match, and passes on the rest.
   *
   * @example
   * ```js
   * $http.post('/pay', order).then($qUtils.rejectIf(({ data }) => data.refused));
   * ```
   */
  rejectIf<T>(
    predicate: (value: T) => unknown,
    toReason?: (value: T) => unknown,
  ): (value: T) => T | IPromise<never>;
  /**
   * Makes a `catch` handler for the errors of one class. Other failures pass on.
   *
   * @example
   * ```js
   * report.catch($qUtils.catchIf($qUtils.TimeoutError, () => showToast('Too slow')));
   * ```
   */
  catchIf<Failure extends Error, T>(
    match: abstract new (...args: never[]) => Failure,
    handler: (error: Failure) => T,
  ): (reason: unknown) => IPromise<Resolved<T>>;
  /**
   * Makes a `catch` handler for a status, a list of statuses or a predicate. Other failures pass
   * on. Annotate `reason` to give it a type.
   *
   * @example
   * ```js
   * $httpOnce('/draft').catch($qUtils.catchIf(404, () => ({ text: '' })));
   * ```
   */
  catchIf<T, Failure = unknown>(
    match: FailureMatch,
    handler: (reason: Failure) => T,
  ): (reason: unknown) => IPromise<Resolved<T>>;
  /**
   * Whether a failure is a `$http` response with a status other than 2xx. With `status`, it must
   * have that status or one of that list. `Data` is the type of its body.
   *
   * @example
   * ```js
   * if ($qUtils.isHttpError(failure, [400, 422])) vm.problems = failure.data;
   * ```
   */
  isHttpError<Data = unknown, Status extends number = number>(
    failure: unknown,
    status?: Status | readonly Status[],
  ): failure is IHttpResponse<Data> & { status: Status };
  /**
   * Whether a reason is a `CanceledError`.
   *
   * @example
   * ```js
   * vm.search(q).catch((reason) => $qUtils.isCanceled(reason) || showError(reason));
   * ```
   */
  isCanceled(reason: unknown): reason is CanceledError;
  /**
   * Whether this library aborted a request of `$http` because nobody wanted it any more.
   *
   * @example
   * ```js
   * if (failure.status === -1 && !$qUtils.isAborted(failure)) showToast('No connection');
   * ```
   */
  isAborted(failure: unknown): boolean;
  /** The reason of cancelled work. */
  CanceledError: typeof CanceledError;
  /** The reason of work that `timeout` or `attemptTimeout` ended. */
  TimeoutError: typeof TimeoutError;
}
