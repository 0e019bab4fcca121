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
  /** Cancels the work when this scope is destroyed, this signal aborts or this promise fulfils. */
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
