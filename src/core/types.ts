import type { IPromise, IScope } from 'angular';

/** A plain value, any thenable, or a `$resource` result. */
export type Awaitable<T> = T | PromiseLike<T> | { $promise: PromiseLike<T> };

/** The value that an awaitable fulfils with. */
export type Resolved<T> = T extends { $promise: infer Pending extends PromiseLike<unknown> }
  ? Awaited<Pending>
  : Awaited<T>;

/** A lifetime, which ends when the scope is destroyed, the signal aborts or the promise fulfils. */
export type CancelOn =
  IScope | AbortSignal | PromiseLike<unknown> | { $promise: PromiseLike<unknown> };

/** The option that all cancellable work takes. */
export interface CancelOptions {
  /** Cancels the work when this lifetime ends. */
  cancelOn?: CancelOn | null;
}

/** The last argument of every task. */
export interface TaskContext {
  /** Fulfils when the result is no longer wanted. Pass it as the `timeout` of `$http`. */
  readonly canceled: IPromise<void>;
  /** Aborts when the result is no longer wanted. Pass it to `fetch`. */
  readonly signal: AbortSignal;
}

/** A function that starts work and returns an awaitable. */
export type Task<Result = unknown> = (context: TaskContext) => Result;

/** The context of a task that may run more than once. */
export interface RetryContext extends TaskContext {
  /** Counts from 1. */
  readonly attempt: number;
}

/** When to try again, and how long to wait first. */
export interface RetryPolicy {
  /** Attempts after the first. Default 3. */
  retries?: number;
  /** The first wait, in ms. Default 1000. */
  minTimeout?: number;
  /** Multiplies each later wait. Default 2. */
  factor?: number;
  /** The longest wait, in ms. A longer `Retry-After` ends the attempts. Default 30000. */
  maxTimeout?: number;
  /** Multiplies each wait by a random 1 to 2. Default `false`. */
  randomize?: boolean;
  /** Replaces the default test, which gives up on cancellations, aborts and most 4xx responses. */
  shouldRetry?(error: unknown, attempt: number): unknown;
  /** Called after every failure. An awaitable that it returns is waited for. */
  onFailedAttempt?(error: unknown, attempt: number): unknown;
}

/** A URL and all below it, a pattern, or a predicate. The last two see the URL with its query. */
export type UrlMatch = string | RegExp | ((url: string) => unknown);
