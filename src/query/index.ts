// The build leaves this import outside the bundle, so the main entry is never included twice.
import '../index';
import type { Cache } from '../http-once/cache';
import { angular } from '../util/angular';
import { CACHE, HUB, RUNTIME } from '../util/service-names';
import type { Runtime } from '../work/runtime';
import { Hub } from './hub';
import { createMutation } from './mutation';
import { createQueryProvider } from './provider';
import type { Mutation, Query } from './types';

export * from './types';

declare module 'angular' {
  namespace auto {
    interface IInjectorService {
      get(name: '$query'): Query;
      get(name: '$mutation'): Mutation;
    }
  }
}

/** The name to list among an app's module dependencies. */
export const moduleName = 'qUtils.query';
export default moduleName;

angular
  .module(moduleName, ['qUtils'])
  .factory(HUB, [RUNTIME, CACHE, (runtime: Runtime, cache: Cache) => new Hub(runtime, cache)])
  .provider('$query', [createQueryProvider])
  .factory('$mutation', [HUB, '$qUtils', createMutation]);
