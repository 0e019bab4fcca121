// The build leaves this import outside the bundle, so the main entry is never included twice.
import '../index';
import type { auto } from 'angular';
import { type Internals, internalsFor } from '../internals';
import { angular } from '../util/angular';
import { createMockClockProvider } from './clock/provider';
import { createMockCrud } from './service';
import type { MockClock, MockCrud } from './types';

export * from './types';

declare module 'angular' {
  namespace auto {
    interface IInjectorService {
      get(name: '$mockCrud'): MockCrud;
      get(name: '$mockClock'): MockClock;
    }
  }
}

/** The name to list among the module dependencies of a spec or a prototype. */
export const moduleName = 'qUtils.mock';
export default moduleName;

const getInternals = ($injector: auto.IInjectorService): Internals =>
  internalsFor(moduleName, $injector);

angular
  .module(moduleName, ['qUtils'])
  .factory('$mockCrud', [
    '$injector',
    ($injector: auto.IInjectorService) => createMockCrud(getInternals($injector).runtime),
  ])
  .provider('$mockClock', [
    '$injector',
    // AngularJS calls a provider with `new`, which an arrow function does not allow.
    function (providers: auto.IInjectorService) {
      return createMockClockProvider(providers, getInternals);
    },
  ]);
