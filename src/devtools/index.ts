// The build leaves this import outside the bundle, so the main entry is never included twice.
import '../index';
import type { auto } from 'angular';
import type { Cache } from '../http-once/cache';
import { angular } from '../util/angular';
import { CACHE } from '../util/service-names';
import { createDirective } from './directive';
import { Inspector } from './inspector';

const INSPECTOR = '$qUtilsInspector';

/** The name to list among an app's module dependencies. */
export const moduleName = 'qUtils.devtools';
export default moduleName;

angular
  .module(moduleName, ['qUtils'])
  .factory(INSPECTOR, [
    '$injector',
    CACHE,
    ($injector: auto.IInjectorService, cache: Cache) => new Inspector($injector, cache),
  ])
  .directive('qUtilsDevtools', [INSPECTOR, createDirective])
  // So that the history has the requests from before the element appears.
  .run([INSPECTOR, angular.noop]);
