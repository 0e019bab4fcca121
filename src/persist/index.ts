// The build leaves this import outside the bundle, so the main entry is never included twice.
import '../index';
import { angular } from '../util/angular';

/** The name to list among an app's module dependencies. */
export const moduleName = 'qUtils.persist';
export default moduleName;

angular.module(moduleName, ['qUtils']);
