// The build leaves this import outside the bundle, so the main entry is never included twice.
import '../index';
import type { auto } from 'angular';
import { internalsFor } from '../internals';
import { angular } from '../util/angular';
import { createDirective } from './directive';
import { Inspector } from './inspector';
import { Recorder } from './recorder';

const RECORDER = '$qUtilsRecorder';
const INSPECTOR = '$qUtilsInspector';

/** The name to list among an app's module dependencies. */
export const moduleName = 'qUtils.devtools';
export default moduleName;

angular
  .module(moduleName, ['qUtils'])
  .factory(RECORDER, [
    '$injector',
    ($injector: auto.IInjectorService) => new Recorder(internalsFor(moduleName, $injector)),
  ])
  .factory(INSPECTOR, [
    '$injector',
    RECORDER,
    ($injector: auto.IInjectorService, recorder: Recorder) =>
      new Inspector($injector, internalsFor(moduleName, $injector), recorder),
  ])
  .directive('qUtilsDevtools', [INSPECTOR, createDirective])
  // So that it has the requests from before the element appears.
  .run([RECORDER, angular.noop]);
