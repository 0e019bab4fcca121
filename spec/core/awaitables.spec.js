import { $emitter, $httpOnce, $q, $qUtils, boot, pendingTimers, tick } from '../support/app';
import { CANCELED, manualTask, observe, PENDING } from '../support/helpers';

describe('promises in and out', () => {
  beforeEach(() => boot());

  const takers = {
    any: (awaitable) => $qUtils.any([awaitable]),
    race: (awaitable) => $qUtils.race([awaitable]),
    allSettled: (awaitable) => $qUtils.allSettled([awaitable]).then(([{ value }]) => value),
    map: (awaitable) => $qUtils.map([1], () => awaitable).then(([value]) => value),
    timeout: (awaitable) => $qUtils.timeout(awaitable, 100),
    retry: (awaitable) => $qUtils.retry(() => awaitable),
    poll: (awaitable) => $qUtils.poll(() => awaitable, { interval: 1, until: Boolean }).promise,
    latest: (awaitable) => $qUtils.latest(() => awaitable)(),
    track: (awaitable) => $qUtils.track(awaitable).promise,
    tracker: (awaitable) => $qUtils.tracker().add(awaitable),
  };
  const awaitables = {
    'a $resource result': (promise) => ({ $promise: promise }),
    'a foreign thenable': (promise) => ({ then: (resolve) => void promise.then(resolve) }),
  };

  for (const [kind, wrap] of Object.entries(awaitables)) {
    for (const [name, take] of Object.entries(takers)) {
      it(`${name} waits for ${kind}`, () => {
        const { promise, resolve } = $q.defer();
        const result = observe(take(wrap(promise)));
        expect(result()).toBe(PENDING);
        resolve('v');
        expect(result()).toEqual({ value: 'v' });
      });
    }

    it(`cancelOn takes ${kind}, for a subscription too`, () => {
      const { promise, resolve } = $q.defer();
      const options = { cancelOn: wrap(promise) };
      const emitter = $emitter();
      const results = [$qUtils.try(manualTask(), options), emitter.next('a', options)].map(observe);
      expect(results.map((read) => read())).toEqual([PENDING, PENDING]);
      resolve();
      expect([...results.map((read) => read()), emitter.listenerCount('a')]).toEqual([
        CANCELED,
        CANCELED,
        0,
      ]);
    });
  }

  it('the other services give $q promises too', () => {
    $httpOnce.put('/a', 1);
    const promises = [
      $httpOnce('/a'),
      $httpOnce.response('/a'),
      $emitter().next('a'),
      $qUtils.delay(Infinity),
      $qUtils.track(1).promise,
    ];
    promises.forEach(({ then }) => expect(then).toBe($q.when().then));
  });

  it("a task's canceled promise is made only when read, and then once", () => {
    const task = manualTask();
    const defer = spyOn($q, 'defer').and.callThrough();
    $qUtils.try(task);
    defer.calls.reset();
    expect(task.runs[0].context.canceled).toBe(task.runs[0].context.canceled);
    expect(defer).toHaveBeenCalledTimes(1);
  });

  it('the longest duration is accepted, and waited for in full', () => {
    const result = observe($qUtils.delay(2147483647));
    tick(2147483646);
    expect([result(), pendingTimers()]).toEqual([PENDING, 1]);
    tick(1);
    expect(result()).toEqual({ value: undefined });
  });
});
