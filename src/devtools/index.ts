// The build leaves this import outside the bundle, so the main entry is never included twice.
import '../index';
import type { auto } from 'angular';
import type { Cache } from '../http-once/cache';
import type { Wire } from '../http-once/wire';
import { angular } from '../util/angular';
import { CACHE, WIRE } from '../util/service-names';
import { createDirective } from './directive';
import { History } from './history';
import { Inspector } from './inspector';

const HISTORY = '$qUtilsHistory';
const INSPECTOR = '$qUtilsInspector';

/** The name to list among an app's module dependencies. */
export const moduleName = 'qUtils.devtools';
export default moduleName;

angular
  .module(moduleName, ['qUtils'])
  .factory(HISTORY, [
    '$injector',
    WIRE,
    ($injector: auto.IInjectorService, wire: Wire) =>
      new History(wire, () => $injector.get<Cache>(CACHE)),
  ])
  .factory(INSPECTOR, [
    '$injector',
    CACHE,
    HISTORY,
    ($injector: auto.IInjectorService, cache: Cache, history: History) =>
      new Inspector($injector, cache, history),
  ])
  .directive('qUtilsDevtools', [INSPECTOR, createDirective])
  // So that the history has the requests from before the element appears.
  .run([HISTORY, angular.noop]);
