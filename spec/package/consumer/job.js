// The main job of the library, as any app would write it. `modules` are the names of the entries.
window.runJob = function (angular, modules) {
  var injector = angular.injector(['ng'].concat(modules, 'ngMockE2E'), true);
  var $httpOnce = injector.get('$httpOnce');
  var delayed = [];
  var persons = injector.get('$mockCrud')('/persons', { data: [{ id: 1, name: 'Ada' }] });
  injector.get('$httpDelay').set(function (request) {
    delayed.push(request.method + ' ' + request.url);
    return 5;
  });

  var stored = {};
  var storage = { length: 0, key: angular.noop, removeItem: angular.noop };
  storage.getItem = function (key) {
    return stored[key] || null;
  };
  storage.setItem = function (key, value) {
    stored[key] = value;
  };
  injector.get('$httpPersist')({ storage: storage, match: '/persons', shared: true });
  var first = injector.get('$query')('/persons/1');

  window.outcome = injector
    .get('$qUtils')
    .sequence([
      function () {
        return injector.get('$qUtils').all([$httpOnce('/persons/1'), $httpOnce('/persons/1')]);
      },
      function (both) {
        return injector.get('$http').post('/persons', { name: both[1].name + ' II' });
      },
    ])
    .then(function () {
      return {
        delayed: delayed,
        persons: persons.all(),
        shown: first.value.name,
        stored: Object.keys(stored).filter(function (key) {
          return /Ada/.test(stored[key]);
        }).length,
        hasDevtools: injector.has('qUtilsDevtoolsDirective'),
      };
    });
};
