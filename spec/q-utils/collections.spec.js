import { $httpBackend, $q, $qUtils, $resource, $rootScope, boot, digest } from '../support/app';
import {
  CANCELED,
  expectBadArgument,
  manualTask,
  observe,
  outcomeOf,
  PENDING,
} from '../support/helpers';

describe('collections', () => {
  beforeEach(() => boot());

  const [one, two] = [() => 1, () => 2];
  const fulfilled = (value) => ({ status: 'fulfilled', value });
  // For each function: how to call it, two items, and what it gives for them.
  const takers = {
    all: [(items) => $qUtils.all(items), [1, 2], [1, 2]],
    allSettled: [(items) => $qUtils.allSettled(items), [1, 2], [1, 2].map(fulfilled)],
    any: [(items) => $qUtils.any(items), [1, 2], 1],
    race: [(items) => $qUtils.race(items), [1, 2], 1],
    map: [(items) => $qUtils.map(items, (item, index) => item + index), [1, 2], [1, 3]],
    parallel: [(items) => $qUtils.parallel(items), [one, two], [1, 2]],
    sequence: [(items) => $qUtils.sequence(items), [one, two], [1, 2]],
    waterfall: [(items) => $qUtils.waterfall(items), [one, two], 2],
    loader: [(items) => $qUtils.loader({ one, two })(items), ['one', 'two'], { one: 1, two: 2 }],
  };

  class ArrayLike {
    constructor(items) {
      Object.assign(this, items, { length: items.length });
    }
  }
  function argumentsOf() {
    return arguments;
  }
  const forms = {
    'a Set': (items) => new Set(items),
    'an iterator': (items) => items.values(),
    'an object that is iterable': (items) => ({ [Symbol.iterator]: () => items.values() }),
    'an array-like': (items) => new ArrayLike(items),
    arguments: (items) => argumentsOf(...items),
    'a promise': (items) => $q.when(items),
    'a promise of a Set': (items) => $q.when(new Set(items)),
    'a list that is loading': (items) =>
      Object.assign([], { $promise: $q.when(items), $resolved: false }),
  };
  const refused = ['ab', Object('ab'), new Map([[1, 2]]), one, 5, null, undefined, new Date()];

  for (const [name, [take, items, value]] of Object.entries(takers)) {
    it(`${name} takes any list, and waits for one`, () => {
      for (const [form, make] of Object.entries(forms)) {
        expect(outcomeOf(take(make(items))))
          .withContext(form)
          .toEqual({ value });
      }
      expect(outcomeOf(take($q.reject('no')))).toEqual({ reason: 'no' });
    });

    it(`${name} refuses a string, a Map or a function, at the call or when it arrives`, () => {
      for (const bad of refused) {
        expectBadArgument(() => take(bad), new RegExp(`${name}: \\w+ must be an array`));
        const { reason } = outcomeOf(take($q.when(bad)));
        expect([reason.name, reason.message]).toEqual([
          'TypeError',
          jasmine.stringContaining(`[$qUtils:badarg] ${name}`),
        ]);
      }
    });
  }

  it('takes a FileList and a jqLite list, also when empty', () => {
    const transfer = new DataTransfer();
    const namesOf = (list) => outcomeOf($qUtils.map(list, ({ name }) => name)).value;
    expect([namesOf(transfer.files), namesOf(angular.element())]).toEqual([[], []]);
    ['a', 'b'].forEach((name) => transfer.items.add(new File([], name)));
    expect(namesOf(transfer.files)).toEqual(['a', 'b']);
    expect(namesOf(angular.element('<input name="c">'))).toEqual(['c']);
  });

  it('refuses an instance that merely has a length', () => {
    expectBadArgument(
      () =>
        $qUtils.all(
          new (class Rope {
            length = 3;
          })(),
        ),
      'got Object',
    );
  });

  it('keeps a plain object a collection of its fields, then and length among them', () => {
    expect(outcomeOf($qUtils.parallel({ then: one, length: two })).value).toEqual({
      then: 1,
      length: 2,
    });
    expect(outcomeOf($qUtils.all({ 0: 'a', length: 1 })).value).toEqual({ 0: 'a', length: 1 });
    expect(outcomeOf($qUtils.all({ $promise: $q.when(1) })).value).toEqual({ $promise: 1 });
    expect(outcomeOf($qUtils.all($q.when({ a: $q.when(1) }))).value).toEqual({ a: 1 });
  });

  it('checks options at the call, and tasks before any starts', () => {
    expectBadArgument(() => $qUtils.map($q.when([]), fail, { concurrency: 0 }), 'concurrency');
    expect(outcomeOf($qUtils.sequence($q.when([fail, 5]))).reason.message).toContain(
      'task 1 must be',
    );
  });

  it('can be cancelled while it waits', () => {
    const cancelOn = $rootScope.$new();
    const list = $q.defer();
    const result = observe($qUtils.map(list.promise, fail, { cancelOn }));
    cancelOn.$destroy();
    expect(result()).toEqual(CANCELED);
    list.resolve([1]);
  });

  describe('of $resource', () => {
    const idsOf = (list) => observe($qUtils.map(list, ({ id }) => id));
    const boats = [{ id: 1 }, { id: 2 }];

    it('waits for a list, and reports progress', () => {
      $httpBackend.expectGET('/boats').respond(boats);
      const result = idsOf($resource('/boats').query());
      expect(result()).toBe(PENDING);
      $httpBackend.flush();
      expect([result(), result.progress.length]).toEqual([{ value: [1, 2] }, 2]);
    });

    it('finds the list when an interceptor gives the response', () => {
      $httpBackend.expectGET('/boats').respond(boats);
      const query = { isArray: true, interceptor: { response: angular.identity } };
      const result = idsOf($resource('/boats', {}, { query }).query());
      $httpBackend.flush();
      expect(result()).toEqual({ value: [1, 2] });
    });

    it('reads a loaded list at once, as it is now', () => {
      $httpBackend.expectGET('/boats').respond(boats);
      const list = $resource('/boats').query();
      $httpBackend.flush();
      const task = manualTask();
      list.pop();
      $qUtils.map(list, task);
      expect(task.runs.length).toBe(1);
      list.pop();
      const result = idsOf(list);
      list.push({ id: 3 });
      expect(result()).toEqual({ value: [] });
    });

    it('does not take a list that failed for an empty one', () => {
      $httpBackend.expectGET('/boats').respond(500, '');
      const list = $resource('/boats').query();
      const during = idsOf(list);
      $httpBackend.flush();
      expect([during, idsOf(list)].map((read) => read().reason.status)).toEqual([500, 500]);
    });

    it('rejects a single record as a bad argument', () => {
      $httpBackend.expectGET('/boats').respond(boats[0]);
      const result = idsOf($resource('/boats').get());
      $httpBackend.flush();
      digest();
      expect(result().reason.message).toContain('got a single $resource record');
    });
  });
});
