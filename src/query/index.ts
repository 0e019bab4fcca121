// The build leaves this import outside the bundle, so the main entry is never included twice.
import '../index';
import type { IServiceProvider, auto } from 'angular';
import { angular } from '../util/angular';
import { QUERY_INSPECTOR } from '../util/service-names';
import { CLIENT } from './fetch/client';
import { createMutation } from './mutation/mutation';
import { createQueryProvider } from './provider';
import { createInspector } from './snapshot';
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

function QueryServiceProvider($provide: auto.IProvideService): IServiceProvider {
  return createQueryProvider(moduleName, $provide);
}

angular
  .module(moduleName, ['qUtils'])
  .factory(QUERY_INSPECTOR, [CLIENT, createInspector])
  .provider('$query', ['$provide', QueryServiceProvider])
  .factory('$mutation', [CLIENT, '$qUtils', createMutation]);
