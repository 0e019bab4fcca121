import type { IPromise, IQService, auto } from 'angular';
import { isDigesting } from '../util/angular-private';
import { Clock } from '../util/clock';
import { promiseIn } from '../util/values';
import { HttpFailures } from './http-failures';
import { createLifetimes, type Lifetime } from './lifetimes';
import { MissingReturns } from './missing-return';
import type { Resolved } from './types';
import { createOptionReader, type OptionReader } from './unknown-options';

/** One injector's promises and digests, shared by all the services. */
export interface Runtime extends OptionReader {
  $q: IQService;
  clock: Clock;
  get: auto.IInjectorService['get'];
  lifetime(source: object): Lifetime;
  /** `$resource` results that many callers hold, so no one caller may abort them. */
  sharedResources: WeakMap<object, true>;
  httpFailures: HttpFailures;
  missingReturns: MissingReturns;
  from<T>(awaitable: T): IPromise<Resolved<T>>;
  /** Calls `fn`, and turns a throw into a rejection, which AngularJS before 1.6 would also log. */
  guard<Arg, T>(fn: (arg: Arg) => T, arg?: Arg): T | IPromise<never>;
  /** Calls `fn` in the digest that is running, or else in a new one. */
  inDigest(fn: () => void): void;
  /** Makes sure that a digest follows, however often it is asked for. */
  digestSoon(): void;
  /** Reports a fault of the app's code from a digest, so a handler that rethrows interrupts nothing of ours. */
  reportSoon(error: unknown): void;
}

export function createRuntime($injector: auto.IInjectorService): Runtime {
  const $q = $injector.get('$q');
  const $rootScope = $injector.get('$rootScope');
  const ownThen = $q.defer().promise.then;
  const { readOptions, warnUnknown, warnOnce } = createOptionReader($injector);
  let digestScheduled = false;

  function from<T>(awaitable: T): IPromise<Resolved<T>> {
    const outcome = promiseIn(awaitable);
    // Wrapping a promise of this very `$q` would only cost a tick.
    const promise =
      (outcome as IPromise<unknown> | undefined)?.then === ownThen ? outcome : $q.when(outcome);
    return promise as IPromise<Resolved<T>>;
  }

  return {
    $q,
    clock: new Clock(),
    get: $injector.get,
    readOptions,
    warnUnknown,
    warnOnce,
    lifetime: createLifetimes($rootScope, from),
    sharedResources: new WeakMap(),
    httpFailures: new HttpFailures($rootScope),
    missingReturns: new MissingReturns($rootScope, warnOnce),
    from,
    guard<Arg, T>(fn: (arg: Arg) => T, arg?: Arg): T | IPromise<never> {
      try {
        return fn(arg as Arg);
      } catch (error) {
        return $q.reject(error);
      }
    },
    reportSoon(error): void {
      $rootScope.$evalAsync(() => {
        throw error;
      });
    },
    inDigest: (fn) => (isDigesting($rootScope) ? fn() : $rootScope.$apply(fn)),
    digestSoon(): void {
      if (digestScheduled || isDigesting($rootScope)) return;
      digestScheduled = true;
      $rootScope.$evalAsync(() => (digestScheduled = false));
    },
  };
}
