import { $emitter, $httpDelay, $httpOnce, $qUtils, $rootScope, boot } from '../support/app';
import { expectBadArgument, manualTask, takeWarnings } from '../support/helpers';

describe('an unknown option', () => {
  beforeEach(() => boot());

  const { noop } = angular;
  const never = () => ({ then: noop });
  const rate = { limit: Infinity, interval: 1 };
  const batch = { concurrency: 1, stopOnError: true, rate, cancelOn: null };
  const call = { key: noop, cancelOn: null };
  const listen = { owner: 1, cancelOn: null };
  const policy = {
    retries: 1,
    minTimeout: 1,
    factor: 1,
    maxTimeout: 1,
    randomize: false,
    attemptTimeout: Infinity,
    maxRetryTime: 1,
    shouldRetry: noop,
    onFailedAttempt: noop,
  };
  const polling = {
    interval: Infinity,
    immediate: false,
    until: noop,
    stopOnError: true,
    onError: noop,
    pauseWhenHidden: true,
    cancelOn: null,
  };

  // The name in the warning, a way to pass options, and all the options that it knows.
  const users = [
    ['try', (options) => $qUtils.try(never, options), { cancelOn: null }],
    ['async', (options) => $qUtils.async(noop, options), { cancelOn: null }],
    ['map', (options) => $qUtils.map([], never, options), batch],
    ['parallel', (options) => $qUtils.parallel([], options), batch],
    ['sequence', (options) => $qUtils.sequence([], options), { initial: 1, cancelOn: null }],
    ['waterfall', (options) => $qUtils.waterfall([], options), { initial: 1, cancelOn: null }],
    ['delay', (options) => $qUtils.delay(Infinity, options), { value: 1, cancelOn: null }],
    ['timeout', (options) => $qUtils.timeout(never, Infinity, options), { cancelOn: null }],
    ['retry', (options) => $qUtils.retry(never, options), { ...policy, cancelOn: null }],
    ['poll', (options) => $qUtils.poll(never, options).stop(), polling],
    ['latest', (options) => $qUtils.latest(never, options), { debounce: 1, ...call }],
    ['keepLatest', (options) => $qUtils.keepLatest(never, options), { debounce: 1, ...call }],
    ['exclusive', (options) => $qUtils.exclusive(never, options), call],
    ['inOrder', (options) => $qUtils.inOrder(never, options), call],
    [
      'queue',
      (options) => $qUtils.queue(never, options),
      { concurrency: 1, priority: noop, rate, ...call },
    ],
    ['queue: rate', (options) => $qUtils.queue(never, { rate: options }), rate],
    ['map: rate', (options) => $qUtils.map([], never, { rate: options }), rate],
    ['once', (options) => $qUtils.once(never, options), { ttl: 1, key: noop, capacity: 1 }],
    ['loader', (options) => $qUtils.loader({ a: options }), { needs: [], load: noop }],
    ['tracker', (options) => $qUtils.tracker(options), { activationDelay: 1, minDuration: 1 }],
    ['on', (options) => $emitter().on('a', noop, options), listen],
    ['once', (options) => $emitter().once('a', noop, options), listen],
    ['onAny', (options) => $emitter().onAny(noop, options), listen],
    ['next', (options) => $emitter().next('a', options), listen],
    ['$httpOnce', (options) => $httpOnce.peek('/a', { retry: options }), policy],
  ];

  it('is warned of once for each function, with the names that it knows', () => {
    for (const [where, use, known] of users) {
      use(known);
      expect(takeWarnings()).toEqual([]);
      [1, 2].forEach((typo) => use({ ...known, typo }));
      expect(takeWarnings()).toEqual([
        `[$qUtils:unknown] ${where}: unknown option "typo"; it knows ${Object.keys(known).join(', ')}`,
      ]);
    }
  });

  it('is warned of for each name and each injector, and stops nothing', () => {
    for (let app = 0; app < 2; app++) {
      boot();
      const task = manualTask();
      $qUtils.map([1, 2, 3], task, { concurency: 2, constructor: 1 });
      expect([takeWarnings().length, task.runs.length]).toEqual([2, 3]);
    }
  });

  it('may be cancelOn, where nothing would be cancelled', () => {
    const cancelOn = $rootScope.$new();
    $qUtils.once(noop, { cancelOn });
    $qUtils.tracker({ cancelOn });
    $httpOnce.peek('/a', { retry: { cancelOn } });
    expect(takeWarnings()).toEqual(Array(3).fill(jasmine.stringContaining('option "cancelOn"')));
    expectBadArgument(() => $qUtils.once(noop, { cancelOn: 5 }), 'once: cancelOn must be');
  });

  it('is still refused by $httpDelay', () => {
    expectBadArgument(() => $httpDelay.set({ dealy: 5 }), 'dealy');
  });
});
