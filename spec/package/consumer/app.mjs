import angular from 'angular';
import 'angular-mocks';
import qUtils, { CanceledError } from 'angularjs-q-utils';
import devtools from 'angularjs-q-utils/devtools';
import mock from 'angularjs-q-utils/mock';
import persist from 'angularjs-q-utils/persist';
import query from 'angularjs-q-utils/query';

window.isOneCopy = angular.injector(['ng', qUtils]).get('$qUtils').CanceledError === CanceledError;
window.runJob(angular, [qUtils, query, persist, mock, devtools]);
