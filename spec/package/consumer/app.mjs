import angular from 'angular';
import 'angular-mocks';
import qUtils, { CanceledError } from 'angularjs-q-utils';
import qUtilsMock from 'angularjs-q-utils/mock';

window.isOneCopy = angular.injector(['ng', qUtils]).get('$qUtils').CanceledError === CanceledError;
window.runJob(angular, [qUtils, qUtilsMock]);
