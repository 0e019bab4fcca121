// The build leaves this import outside the bundle, so the main entry is never included twice.
import '../index';
import type { auto } from 'angular';
import { internalsFor } from '../internals';
import { angular } from '../util/angular';
import { createMockCrud } from './service';
import type { MockCrud } from './types';

export * from './types';

declare module 'angular' {
  namespace auto {
    interface IInjectorService {
      get(name: '$mockCrud'): MockCrud;
    }
  }
}

/** The name to list among the module dependencies of a spec or a prototype. */
export const moduleName = 'qUtils.mock';
export default moduleName;

angular
  .module(moduleName, ['qUtils'])
  .factory('$mockCrud', [
    '$injector',
    ($injector: auto.IInjectorService) =>
      createMockCrud(internalsFor(moduleName, $injector).runtime),
  ]);
