import type { IScope } from 'angular';
import { isDigesting } from '../util/angular-private';

/**
 * Finds a task that calls `$http` and does not return the promise. Such a task seems to succeed at
 * once, so nothing waits for its request, retries it or reports its failure.
 */
export class MissingReturns {
  private hasCalledHttp = false;
  private beganInDigest = false;

  constructor(
    private $rootScope: IScope,
    private warnOnce: (message: string) => void,
  ) {}

  /** The tap calls this within each call of `$http`, before any interceptor runs. */
  noteHttpCall(): void {
    // A task that starts a digest also runs the rest of the app, whose requests are not the task's.
    if (isDigesting(this.$rootScope) === this.beganInDigest) this.hasCalledHttp = true;
  }

  /**
   * Calls a task, and warns in the name of `where` if the task drops a request. Without `where` it
   * only keeps the task's requests from being blamed on another task that started this one.
   */
  call<Arg, T>(where: string | undefined, task: (arg: Arg) => T, arg?: Arg): T {
    const { hasCalledHttp, beganInDigest } = this;
    this.hasCalledHttp = false;
    this.beganInDigest = isDigesting(this.$rootScope);
    try {
      const result = task(arg as Arg);
      if (where && this.hasCalledHttp && result === undefined) {
        this.warnOnce(
          `[$qUtils:slip] ${where}: the task called $http and returned undefined. Add the missing return, or return null if nothing should wait for the request`,
        );
      }
      return result;
    } finally {
      this.hasCalledHttp = hasCalledHttp;
      this.beganInDigest = beganInDigest;
    }
  }
}
