import { $injector, $q, $qUtils, boot, digest, logged } from '../support/app';
import { canceledError, expectUnhandled, outcomeOf, throwing } from '../support/helpers';

describe('errors', () => {
  beforeEach(() => boot());

  for (const name of ['CanceledError', 'TimeoutError']) {
    it(`${name} is a real Error that can be subclassed`, () => {
      const error = new $qUtils[name]('why');
      class Special extends $qUtils[name] {}
      expect(error).toBeInstanceOf(Error);
      expect(error.constructor).toBe($qUtils[name]);
      expect([error.name, error.constructor.name, error.message]).toEqual([name, name, 'why']);
      // Only V8 starts a stack with the message.
      expect(error.stack).toContain(new Error('why').stack.includes('why') ? 'why' : 'errors.spec');
      expect(new Special()).toBeInstanceOf(Special);
      expect(new Special()).toBeInstanceOf($qUtils[name]);
    });
  }

  it('isCanceled knows a CanceledError from its likenesses', () => {
    const reasons = [
      canceledError(),
      new $qUtils.TimeoutError(),
      { name: 'CanceledError' },
      'canceled',
      null,
    ];
    expect(reasons.map($qUtils.isCanceled)).toEqual([true, false, false, false, false]);
  });

  it('passes on a CanceledError that the app itself reports', () => {
    const error = canceledError();
    $injector.get('$exceptionHandler')(error);
    expect(logged.splice(0)).toEqual([error]);
  });

  it("reports another library's error of the same name, and one that only holds a cancellation", () => {
    $q.reject(Object.assign(new Error('real'), { name: 'CanceledError' }));
    $q.reject({ cause: canceledError() });
    expectUnhandled(2);
  });

  it('keeps quiet about a subclass of CanceledError', () => {
    class Dismissed extends $qUtils.CanceledError {}
    $q.reject(Object.assign(new Dismissed(), { name: 'Dismissed', by: 'user' }));
    expectUnhandled(0);
  });

  const aggregators = {
    any: (reasons) => $qUtils.any(reasons.map($q.reject)),
    map: (reasons) => $qUtils.map(reasons, $q.reject, { stopOnError: false }),
    parallel: (reasons) => $qUtils.parallel(reasons.map(throwing), { stopOnError: false }),
  };

  for (const [name, aggregate] of Object.entries(aggregators)) {
    it(`${name} counts as cancelled when nothing but cancellations failed`, () => {
      const errors = [canceledError(), canceledError()];
      const { reason } = outcomeOf(aggregate(errors));
      expect([reason.name, reason.errors, $qUtils.isCanceled(reason)]).toEqual([
        'AggregateError',
        errors,
        true,
      ]);
      aggregate(errors).then(fail);
      expectUnhandled(0);
      aggregate([canceledError(), 'real']);
      expectUnhandled(1);
    });
  }

  it('reports an any of nothing', () => {
    $qUtils.any([]);
    expectUnhandled(1);
  });

  it('does not report the failure that ends a poll if onError had it, unless that throws', () => {
    const start = (onError) =>
      $qUtils.poll(throwing('real'), { interval: 1, stopOnError: true, onError });
    const { promise } = start(angular.noop);
    expectUnhandled(0);
    expect(outcomeOf(promise)).toEqual({ reason: 'real' });
    start(throwing('bug'));
    expectUnhandled(1);
  });

  const failing = throwing(new Error('real'));
  const failures = {
    from: () => $qUtils.from($q.reject('real')),
    try: () => $qUtils.try(failing),
    create: () => $qUtils.create(failing),
    promisify: () => $qUtils.promisify(failing)(),
    async: () =>
      $qUtils.async(function* () {
        yield $q.reject('real');
      })(),
    all: () => $qUtils.all([$q.reject(1), $q.reject(2)]),
    any: () => $qUtils.any([$q.reject(1), $q.reject(2)]),
    race: () => $qUtils.race([$q.reject(1), $q.reject(2)]),
    map: () => $qUtils.map([1, 2], failing),
    'map without stopOnError': () => $qUtils.map([1, 2], failing, { stopOnError: false }),
    sequence: () => $qUtils.sequence([failing]),
    'map of a promise': () => $qUtils.map($q.reject('real'), fail),
    'retry with attemptTimeout': () => $qUtils.retry(failing, { retries: 0, attemptTimeout: 5 }),
    timeout: () => $qUtils.timeout(failing, 10),
    retry: () => $qUtils.retry(failing, { retries: 0 }),
    poll: () => $qUtils.poll(failing, { interval: 1, stopOnError: true }).promise,
    latest: () => $qUtils.latest(failing)(),
    keepLatest: () => $qUtils.keepLatest(failing)(),
    exclusive: () => $qUtils.exclusive(failing)(),
    queue: () => $qUtils.queue(failing)(),
    inOrder: () => $qUtils.inOrder(failing)(),
    once: () => $qUtils.once(failing)(),
    loader: () =>
      $qUtils.loader({
        a: failing,
        b: { needs: ['a'], load: fail },
        c: { needs: [], load: failing },
      })(['a', 'b', 'c']),
    tracker: () => $qUtils.tracker().add($q.reject('real')),
  };

  for (const [name, start] of Object.entries(failures)) {
    it(`a failure of ${name} is reported once if nobody handles it, and else never`, () => {
      const handled = start();
      expect(handled.then).toBe($q.when().then);
      expect(outcomeOf(handled).reason).toBeDefined();
      expect(logged).toEqual([]);
      start();
      digest();
      expectUnhandled(1);
    });
  }
});
