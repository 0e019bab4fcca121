// The build leaves this import outside the bundle, so the main entry is never included twice.
import '../index';
import { angular } from '../util/angular';
import { RUNTIME } from '../util/service-names';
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
  .factory('$mockCrud', ['$httpBackend', '$log', RUNTIME, createMockCrud]);
