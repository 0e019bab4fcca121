import type { IPromise, IQService, auto } from 'angular';
import { isDigesting } from './internals';
import { createLifetimes, type WatchLifetime } from './lifetimes';
import { promiseIn } from './values';

/** The private service that holds the runtime. */
export const RUNTIME = '$qUtilsRuntime';

/** One injector's promises and digests, shared by all the services. */
export interface Runtime {
  $q: IQService;
  get: auto.IInjectorService['get'];
  watch: WatchLifetime;
  /** `$resource` results that many callers hold, so no one caller may abort them. */
  sharedResources: WeakMap<object, true>;
  from(awaitable: unknown): IPromise<unknown>;
  /** Calls `fn`, and turns a throw into a rejection, which AngularJS before 1.6 would also log. */
  guard<Arg, T>(fn: (arg: Arg) => T, arg?: Arg): T | IPromise<never>;
  /** Makes sure that a digest follows, however often it is asked for. */
  digestSoon(): void;
}

export function createRuntime($injector: auto.IInjectorService): Runtime {
  const $q = $injector.get('$q');
  const $rootScope = $injector.get('$rootScope');
  const ownThen = $q.defer().promise.then;
  let digestScheduled = false;

  function from(awaitable: unknown): IPromise<unknown> {
    const outcome = promiseIn(awaitable);
    // Wrapping a promise of this very `$q` would only cost a tick.
    return outcome && (outcome as IPromise<unknown>).then === ownThen
      ? (outcome as IPromise<unknown>)
      : $q.when(outcome);
  }

  return {
    $q,
    get: $injector.get,
    watch: createLifetimes(from),
    sharedResources: new WeakMap(),
    from,
    guard<Arg, T>(fn: (arg: Arg) => T, arg?: Arg): T | IPromise<never> {
      try {
        return fn(arg as Arg);
      } catch (error) {
        return $q.reject(error);
      }
    },
    digestSoon(): void {
      if (digestScheduled || isDigesting($rootScope)) return;
      digestScheduled = true;
      $rootScope.$evalAsync(() => (digestScheduled = false));
    },
  };
}
