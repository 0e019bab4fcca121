import {
  $emitter,
  $httpBackend,
  $httpOnce,
  $q,
  $qUtils,
  $resource,
  $rootScope,
  boot,
  digest,
  pendingTimers,
} from '../support/app';
import {
  CANCELED,
  expectBadArgument,
  expectUnhandled,
  itSince,
  manualTask,
  observe,
  outcomeOf,
  PENDING,
} from '../support/helpers';

describe('cancelOn', () => {
  beforeEach(() => boot());

  const lifetimes = {
    scope() {
      const scope = $rootScope.$new();
      return [scope, () => scope.$destroy()];
    },
    'isolate scope of a destroyed parent'() {
      const parent = $rootScope.$new();
      return [parent.$new(true), () => parent.$destroy()];
    },
    signal() {
      const controller = new AbortController();
      return [controller.signal, () => controller.abort()];
    },
    promise() {
      const deferred = $q.defer();
      return [deferred.promise, () => (deferred.resolve(), digest())];
    },
  };

  const users = {
    try: (task, options) => $qUtils.try(task, options),
    map: (task, options) => $qUtils.map([1, 2], task, { concurrency: 1, ...options }),
    parallel: (task, options) => $qUtils.parallel([task, task], { concurrency: 1, ...options }),
    sequence: (task, options) => $qUtils.sequence([task, task], options),
    waterfall: (task, options) => $qUtils.waterfall([task, task], options),
    timeout: (task, options) => $qUtils.timeout(task, 100, options),
    retry: (task, options) => $qUtils.retry(task, options),
    poll: (task, options) => $qUtils.poll(task, { interval: 100, ...options }).promise,
    latest: (task, options) => $qUtils.latest(task, options)(),
    keepLatest: (task, options) => $qUtils.keepLatest(task, options)(),
    exclusive: (task, options) => $qUtils.exclusive(task, options)(),
    queue: (task, options) => $qUtils.queue(task, options)(),
    inOrder: (task, options) => $qUtils.inOrder(task, options)(),
  };

  for (const [name, start] of Object.entries(users)) {
    for (const [kind, lifetime] of Object.entries(lifetimes)) {
      it(`${name} ends with its ${kind}, tells its task, and starts nothing more`, () => {
        const [cancelOn, end] = lifetime();
        const task = manualTask();
        const result = observe(start(task, { cancelOn }));
        const told = observe(task.runs[0].context.canceled);
        expect([result(), told()]).toEqual([PENDING, PENDING]);

        end();
        expect([result(), told()]).toEqual([CANCELED, { value: undefined }]);
        task.runs[0].reject('late, and not logged');
        expect(outcomeOf(start(task, { cancelOn }))).toEqual(CANCELED);
        expect(task.runs.length).toBe(1);
      });
    }

    it(`${name} logs no cancellation, however long the chain`, () => {
      const scope = $rootScope.$new();
      start(manualTask(), { cancelOn: scope }).then(fail).then(fail).finally(angular.noop);
      scope.$destroy();
      expectUnhandled(0);
    });

    it(`${name} refuses a cancelOn that is no lifetime`, () => {
      const task = manualTask();
      expectBadArgument(() => start(task, { cancelOn: {} }), `${name}: cancelOn must be a scope`);
      expect(task.runs).toEqual([]);
    });
  }

  for (const kind of ['scope', 'isolate scope of a destroyed parent', 'signal']) {
    it(`starts nothing on a ${kind} that ended before it was first used`, () => {
      const [cancelOn, end] = lifetimes[kind]();
      end();
      expect(outcomeOf($qUtils.try(fail, { cancelOn }))).toEqual(CANCELED);
      expect(outcomeOf($qUtils.delay(5, { cancelOn }))).toEqual(CANCELED);
      expect(outcomeOf($httpOnce('/a', { cancelOn }))).toEqual(CANCELED);
      expect(outcomeOf($emitter().next('a', { cancelOn }))).toEqual(CANCELED);
      expect(pendingTimers()).toBe(0);
    });
  }

  it('takes null for none, and a rejected promise for a lifetime that never ends', () => {
    const task = manualTask();
    const results = [null, $q.reject('no')].map((cancelOn) =>
      observe($qUtils.try(task, { cancelOn })),
    );
    digest();
    task.runs.forEach((run) => run.resolve(1));
    expect(results.map((read) => read())).toEqual([{ value: 1 }, { value: 1 }]);
  });

  it('is not fooled by a scope whose model looks like a signal or a promise', () => {
    const cancelOn = Object.assign($rootScope.$new(), { aborted: true, $promise: $q.when() });
    expect(outcomeOf($qUtils.try(() => 1, { cancelOn }))).toEqual({ value: 1 });
  });

  it('subscribes to a scope or a promise once, and leaves no listener on a signal', () => {
    const scope = $rootScope.$new();
    const promise = { then: jasmine.createSpy() };
    const { signal } = new AbortController();
    const listeners = new Set();
    signal.addEventListener = (_, listener) => listeners.add(listener);
    signal.removeEventListener = (_, listener) => listeners.delete(listener);
    spyOn(scope, '$on').and.callThrough();

    for (let round = 0; round < 3; round++) {
      [scope, promise, signal, signal].forEach((cancelOn) => $qUtils.try(() => 1, { cancelOn }));
      expect(listeners.size).toBe(1);
      digest();
    }
    expect([scope.$on.calls.count(), promise.then.calls.count(), listeners.size]).toEqual([
      1, 1, 0,
    ]);
  });

  it('does not tell a task that has finished', () => {
    const scope = $rootScope.$new();
    const task = manualTask();
    observe($qUtils.sequence([task, task], { cancelOn: scope }));
    task.runs[0].resolve();
    scope.$destroy();
    expect(task.runs.map((run) => run.told)).toEqual([false, true]);
  });

  it('makes a signal only when it is read, and then always the same', () => {
    const controller = new AbortController();
    const constructor = spyOn(window, 'AbortController').and.returnValue(controller);
    const task = manualTask();
    $qUtils.try(task);
    expect(constructor).not.toHaveBeenCalled();
    expect(task.runs[0].context.signal).toBe(task.runs[0].context.signal);
    expect(constructor).toHaveBeenCalledTimes(1);
  });

  it('tells a task that reads its context only afterwards, or that cancelled itself', () => {
    const cancelOn = $rootScope.$new();
    let context;
    const result = $qUtils.try((given) => ((context = given), cancelOn.$destroy()), { cancelOn });
    expect(outcomeOf(result)).toEqual(CANCELED);
    expect(outcomeOf(context.canceled)).toEqual({ value: undefined });
    expect(context.signal.aborted).toBeTrue();
  });

  itSince(5, 'aborts a cancellable $resource that an unwanted task returned', () => {
    $httpBackend.expectGET('/items').respond([]);
    const Item = $resource('/items', {}, {}, { cancellable: true });
    const cancelOn = $rootScope.$new();
    let items;
    $qUtils.try(() => (items = Item.query()), { cancelOn });
    digest();
    cancelOn.$destroy();
    expect(outcomeOf(items.$promise).reason.status).toBe(-1);
  });
});
