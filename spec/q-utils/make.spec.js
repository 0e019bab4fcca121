import { $httpBackend, $q, $qUtils, $resource, $rootScope, boot, digest } from '../support/app';
import {
  CANCELED,
  expectBadArgument,
  manualTask,
  observe,
  outcomeOf,
  PENDING,
  throwing,
} from '../support/helpers';

describe('making promises', () => {
  beforeEach(() => boot());

  describe('from', () => {
    it('takes values and thenables', () => {
      const awaitables = [0, null, { $promise: 1 }, $q.when(1), { then: (resolve) => resolve(2) }];
      expect(awaitables.map((each) => outcomeOf($qUtils.from(each)).value)).toEqual([
        0,
        null,
        { $promise: 1 },
        1,
        2,
      ]);
    });

    it('waits for a $resource, and unwraps it once', () => {
      $httpBackend.expectGET('/items').respond([{ id: 1 }]);
      const items = $resource('/items').query();
      const results = [
        $qUtils.from(items),
        $qUtils.try(() => items),
        $qUtils.create((resolve) => resolve(items)),
      ].map(observe);
      results.forEach((read) => expect(read()).toBe(PENDING));
      $httpBackend.flush();
      results.forEach((read) => expect(read().value).toBe(items));
    });
  });

  it('try runs its task now, and passes on its progress', () => {
    const task = manualTask();
    const result = observe($qUtils.try(task));
    task.runs[0].notify('half');
    task.runs[0].resolve('done');
    expect([result(), result.progress]).toEqual([{ value: 'done' }, ['half']]);
  });

  it('create resolves, rejects and notifies, and a throw after resolving changes nothing', () => {
    let settle;
    const result = observe($qUtils.create((...args) => (settle = args)));
    settle[2](50);
    settle[1]('no');
    expect([result(), result.progress]).toEqual([{ reason: 'no' }, [50]]);
    expect(outcomeOf($qUtils.create((resolve) => (resolve(1), throwing('late')())))).toEqual({
      value: 1,
    });
  });

  it('promisify passes on arguments and this, and takes the first answer', () => {
    function add(a, b, callback) {
      callback(b < 0 ? 'negative' : null, this.base + a + b);
      callback('again');
    }
    const owner = {
      base: 1,
      add: $qUtils.promisify(add),
      bound: $qUtils.promisify(add, { base: 100 }),
    };
    expect(
      [owner.add(2, 3), owner.bound(2, 3), owner.add(2, -1)].map(observe).map((read) => read()),
    ).toEqual([{ value: 6 }, { value: 105 }, { reason: 'negative' }]);
  });

  describe('async', () => {
    it('runs inside the digest, with the arguments and this of the caller', () => {
      const owner = {
        base: 1,
        sum: $qUtils.async(function* (a) {
          let total = this.base + a + (yield $q.when(10)) + (yield 100);
          try {
            yield $q.reject(1000);
          } catch (reason) {
            total += reason;
          }
          return { $promise: $q.when(total) };
        }),
      };
      expect(outcomeOf(owner.sum(2))).toEqual({ value: 1113 });
    });

    it('runs only finally blocks on cancellation, even those that yield or throw', () => {
      const cancelOn = $rootScope.$new();
      const late = $q.defer();
      const log = [];
      const run = $qUtils.async(
        function* () {
          try {
            try {
              yield late.promise;
              log.push('body');
            } catch {
              log.push('catch');
            } finally {
              log.push('inner', yield $q.when('waited'));
            }
          } finally {
            log.push('outer');
            throwing('unwanted')();
          }
        },
        { cancelOn },
      );
      const result = observe(run());
      cancelOn.$destroy();
      late.reject('late');
      expect([result(), outcomeOf(run()), log]).toEqual([
        CANCELED,
        CANCELED,
        ['inner', 'waited', 'outer'],
      ]);
    });

    it('unwinds a body that ends its own lifetime', () => {
      const cancelOn = $rootScope.$new();
      const cleanup = jasmine.createSpy();
      $qUtils.async(
        function* () {
          try {
            yield cancelOn.$destroy();
            fail('went on');
          } finally {
            cleanup();
          }
        },
        { cancelOn },
      )();
      digest();
      expect(cleanup).toHaveBeenCalledTimes(1);
    });

    it('rejects when the function gives no generator', () => {
      expect(outcomeOf($qUtils.async(() => 1)()).reason.message).toContain(
        'generator.next must be a function',
      );
      expect(outcomeOf($qUtils.async(async function* () {})()).reason.message).toContain(
        'done must be true or false',
      );
    });
  });

  it('refuses what is no function, and says so of a promise', () => {
    for (const name of [
      'try',
      'create',
      'promisify',
      'async',
      'retry',
      'poll',
      'latest',
      'exclusive',
      'queue',
      'inOrder',
      'once',
    ]) {
      expectBadArgument(
        () => $qUtils[name]('text'),
        `${name}: task must be a function, got "text"`,
      );
      expectBadArgument(() => $qUtils[name]($q.when()), 'already started: wrap it in a function');
    }
    expectBadArgument(() => $qUtils.try(fail, $rootScope), 'options must be a plain object');
  });
});
