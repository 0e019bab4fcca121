// The build leaves this import outside the bundle, so the main entry is never included twice.
import '../index';
import type { auto } from 'angular';
import { internalsFor } from '../internals';
import { angular } from '../util/angular';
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
    ($injector: auto.IInjectorService) => new History(internalsFor(moduleName, $injector)),
  ])
  .factory(INSPECTOR, [
    '$injector',
    HISTORY,
    ($injector: auto.IInjectorService, history: History) =>
      new Inspector($injector, internalsFor(moduleName, $injector), history),
  ])
  .directive('qUtilsDevtools', [INSPECTOR, createDirective])
  // So that the history has the requests from before the element appears.
  .run([HISTORY, angular.noop]);
