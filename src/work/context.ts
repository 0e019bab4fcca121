import type { IDeferred, IPromise } from 'angular';
import type { StopReason } from './http-failures';
import type { Runtime } from './runtime';
import type { TaskContext } from './types';

/** The context of one run of a task. Its members are made only when read. */
export class Context implements TaskContext {
  private deferred: IDeferred<void> | undefined;
  private controller: AbortController | undefined;
  private stopReason: StopReason | undefined;

  constructor(private runtime: Runtime) {}

  get canceled(): IPromise<void> {
    this.deferred ??= this.runtime.$q.defer();
    if (this.stopReason) this.stop(this.stopReason);
    return this.deferred.promise;
  }

  get signal(): AbortSignal {
    this.controller ??= new AbortController();
    if (this.stopReason) this.stop(this.stopReason);
    return this.controller.signal;
  }

  /** Tells the task that its result is no longer wanted. */
  stop(reason: StopReason): void {
    const { controller, deferred } = this;
    const { stopReasons } = this.runtime.httpFailures;
    this.stopReason = reason;
    if (deferred) stopReasons.set(deferred.promise, reason);
    if (controller) stopReasons.set(controller.signal, reason);
    deferred?.resolve();
    controller?.abort();
  }
}
