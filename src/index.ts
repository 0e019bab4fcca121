// A project that compiles to ES5 has no `Iterable` or `WeakMap` unless the declarations bring them.
/// <reference lib="es2015.collection" preserve="true" />
/// <reference lib="es2015.generator" preserve="true" />
import { createEmitter } from './emitter/emitter';
import type { EmitterFactory } from './emitter/types';
import { createHttpDelayProvider } from './http-delay/provider';
import type { HttpDelay } from './http-delay/types';
import { createHttpOnceProvider } from './http-once-provider';
import type { HttpOnce } from './http-once/types';
import { createQUtils } from './q-utils/service';
import type { QUtils } from './q-utils/types';
import { angular } from './util/angular';
import { RUNTIME } from './util/service-names';
import { quietCancellation } from './work/quiet-cancellation';
import { createRuntime, type Runtime } from './work/runtime';

// Not `export type *`, which TypeScript 4 cannot read.
export * from './emitter/types';
export * from './http-delay/types';
export * from './http-once/types';
export * from './q-utils/index';
export type { UrlMatch } from './util/url';
export { CanceledError, TimeoutError } from './work/errors';
export type { Rate } from './work/rate';
export type { RetryContext, RetryPolicy } from './work/retry';
export * from './work/types';

/** The services of this module by name, as `$injector.get` types them. */
export interface QUtilsServices {
  /** Combining, timing and cancelling work. */
  $qUtils: QUtils;
  /** One request for many callers. */
  $httpOnce: HttpOnce;
  /** A slow or failing network. */
  $httpDelay: HttpDelay;
  /** Events without scopes. */
  $emitter: EmitterFactory;
}

declare module 'angular' {
  namespace auto {
    interface IInjectorService {
      get<Name extends keyof QUtilsServices>(name: Name): QUtilsServices[Name];
    }
  }
}

/** The name to list among an app's module dependencies. */
export const moduleName = 'qUtils';
export default moduleName;

angular
  .module(moduleName, [])
  .config(['$injector', quietCancellation])
  .factory(RUNTIME, ['$injector', createRuntime])
  .factory('$qUtils', [RUNTIME, createQUtils])
  .provider('$httpOnce', ['$injector', createHttpOnceProvider])
  .provider('$httpDelay', ['$injector', createHttpDelayProvider])
  .factory('$emitter', [RUNTIME, (runtime: Runtime) => () => createEmitter(runtime)])
  // So that a configured delay that cannot work says so, though nothing injects the service.
  .run(['$httpDelay', angular.noop]);
