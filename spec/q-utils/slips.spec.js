import { $http, $httpBackend, $injector, $qUtils, $rootScope, boot } from '../support/app';
import { expectBadArgument, observe, outcomeOf } from '../support/helpers';

describe('an easy slip', () => {
  beforeEach(() => boot());

  it('a promise of $http for a collection runs no task', () => {
    $httpBackend.expectGET('/boats').respond([1]);
    const result = observe($qUtils.map($http.get('/boats'), fail));
    $httpBackend.flush();
    expect(result().reason.message).toContain(
      'map: the promise gave a $http response; give its data',
    );
  });

  it('a once function as a task is told how to be one', () => {
    expect(outcomeOf($qUtils.try($qUtils.once(fail))).reason.message).toContain(
      'write () => load()',
    );
  });

  it('options for a function that takes none are warned of', () => {
    const names = ['all', 'allSettled', 'any', 'race'];
    names.forEach(
      (name) => ([[1]].map($qUtils[name]), $qUtils[name]([1], { cancelOn: $rootScope })),
    );
    expect($injector.get('$log').warn.logs).toEqual(
      names.map((name) => [`[$qUtils:unknown] ${name}: unknown option "cancelOn"; it knows none`]),
    );
  });

  it('a scope in place of the options is named', () => {
    expectBadArgument(
      () => $qUtils.delay(1, $rootScope),
      'options must be a plain object, got a scope',
    );
  });
});
