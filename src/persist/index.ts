// The build leaves this import outside the bundle, so the main entry is never included twice.
import '../index';
import type { auto } from 'angular';
import { internalsFor } from '../internals';
import { angular } from '../util/angular';
import { createHttpPersist } from './service';
import type { HttpPersist } from './types';

export * from './types';

declare module 'angular' {
  namespace auto {
    interface IInjectorService {
      get(name: '$httpPersist'): HttpPersist;
    }
  }
}

/** The name to list among an app's module dependencies. */
export const moduleName = 'qUtils.persist';
export default moduleName;

angular
  .module(moduleName, ['qUtils'])
  .factory('$httpPersist', [
    '$injector',
    ($injector: auto.IInjectorService) => createHttpPersist(internalsFor(moduleName, $injector)),
  ]);
