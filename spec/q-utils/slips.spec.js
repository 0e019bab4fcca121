import {
  $http,
  $httpBackend,
  $httpOnce,
  $injector,
  $q,
  $qUtils,
  $rootScope,
  boot,
} from '../support/app';
import { expectBadArgument, observe, outcomeOf, takeWarnings } from '../support/helpers';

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

  describe('a function in place of a promise', () => {
    const users = {
      all: (given) => $qUtils.all([given]).then(([value]) => value),
      allSettled: (given) => $qUtils.allSettled({ given }).then((all) => all.given.value),
      any: (given) => $qUtils.any([given]),
      race: (given) => $qUtils.race([given]),
      from: (given) => $qUtils.from(given),
      track: (given) => $qUtils.track(given).promise,
      tracker: (given) => $qUtils.tracker().add(given),
      async: (given) =>
        $qUtils.async(function* () {
          return yield given;
        })(),
    };

    for (const [where, use] of Object.entries(users)) {
      it(`is warned of once by ${where}, and is still its value`, () => {
        use(fail);
        expect(outcomeOf(use(fail))).toEqual({ value: fail });
        expect(takeWarnings()).toEqual([
          `[$qUtils:slip] ${where}: got a function in place of a promise. Call the function, and pass its result`,
        ]);
      });

      it(`is not seen by ${where} in a promise of a function, or in a function that is a promise`, () => {
        const thenable = Object.assign(() => {}, { then: (fulfil) => fulfil(1) });
        [$q.when(fail), thenable].forEach((given) => outcomeOf(use(given)));
        expect(takeWarnings()).toEqual([]);
      });
    }
  });

  describe('an async function for $qUtils.async', () => {
    const warning = jasmine.stringMatching(
      /^\[\$qUtils:slip\] async: .* Write function\* and yield/,
    );

    it('is warned of before any call', () => {
      $qUtils.async(async () => {});
      expect(takeWarnings()).toEqual([warning]);
    });

    it('is warned of at its call if it was compiled for older browsers, and still rejects', () => {
      const outcome = outcomeOf($qUtils.async(() => Promise.resolve())());
      expect(takeWarnings()).toEqual([warning]);
      expect(outcome.reason.message).toContain('[$qUtils:badarg] async');
    });
  });

  describe('an option of $httpOnce with two letters swapped', () => {
    it('is warned of', () => {
      const names = ['parmas', 'aprams', 'parasm', 'tlt', 'haeders', 'pamars'];
      names.forEach((name) => $httpOnce.peek('/a', { [name]: 1 }));
      expect(takeWarnings()).toEqual(
        names.map((name) => jasmine.stringContaining(`unknown option "${name}"`)),
      );
    });

    it('is not seen in a name that differs in more', () => {
      $httpOnce.peek('/a', { parmaz: 1, aprasm: 1, tracker: 1, silent: true });
      expect(takeWarnings()).toEqual([]);
    });
  });

  it('a scope in place of the options is named', () => {
    expectBadArgument(
      () => $qUtils.delay(1, $rootScope),
      'options must be a plain object, got a scope',
    );
  });
});
