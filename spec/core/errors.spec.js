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
      expect(error.stack).toContain('why');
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
    timeout: () => $qUtils.timeout(failing, 10),
    retry: () => $qUtils.retry(failing, { retries: 0 }),
    poll: () => $qUtils.poll(failing, { interval: 1, stopOnError: true }).promise,
    latest: () => $qUtils.latest(failing)(),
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
