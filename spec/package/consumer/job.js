// The main job of the library, as any app would write it. `modules` are the names of both entries.
window.runJob = function (angular, modules) {
  var injector = angular.injector(['ng'].concat(modules, 'ngMockE2E'), true);
  var $httpOnce = injector.get('$httpOnce');
  var delayed = [];
  var persons = injector.get('$mockCrud')('/persons', { data: [{ id: 1, name: 'Ada' }] });
  injector.get('$httpDelay').set(function (request) {
    delayed.push(request.method + ' ' + request.url);
    return 5;
  });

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
      return { delayed: delayed, persons: persons.all() };
    });
};
