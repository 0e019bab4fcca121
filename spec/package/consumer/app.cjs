const angular = require('angular');
require('angular-mocks');
// The mock entry alone must bring the main one.
const { moduleName } = require('angularjs-q-utils/mock');

const { CanceledError } = angular.injector(['ng', moduleName]).get('$qUtils');
window.isOneCopy = CanceledError === require('angularjs-q-utils').CanceledError;
window.runJob(angular, [
  moduleName,
  require('angularjs-q-utils/query').moduleName,
  require('angularjs-q-utils/persist').moduleName,
  require('angularjs-q-utils/devtools').moduleName,
]);
