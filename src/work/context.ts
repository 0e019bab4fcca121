import type { IDeferred, IPromise, IQService } from 'angular';
import type { TaskContext } from './types';

/** The context of one run of a task. Its members are made only when read. */
export class Context implements TaskContext {
  private deferred: IDeferred<void> | undefined;
  private controller: AbortController | undefined;
  private stopped = false;

  constructor(private $q: IQService) {}

  get canceled(): IPromise<void> {
    this.deferred ??= this.$q.defer();
    if (this.stopped) this.tell();
    return this.deferred.promise;
  }

  get signal(): AbortSignal {
    this.controller ??= new AbortController();
    if (this.stopped) this.tell();
    return this.controller.signal;
  }

  /** Tells the task that its result is no longer wanted. */
  tell(): void {
    this.stopped = true;
    this.deferred?.resolve();
    this.controller?.abort();
  }
}
