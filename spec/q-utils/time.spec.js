import {
  $q,
  $qUtils,
  $rootScope,
  boot,
  digest,
  pendingTimers,
  setClockBack,
  tick,
} from '../support/app';
import {
  CANCELED,
  canceledError,
  expectBadArgument,
  manualTask,
  observe,
  outcomeOf,
  PENDING,
  throwing,
} from '../support/helpers';

describe('time', () => {
  beforeEach(() => boot());

  it('delay fulfils with its value after ms', () => {
    const result = observe($qUtils.delay(100, { value: 'v' }));
    tick(99);
    expect(result()).toBe(PENDING);
    tick(1);
    expect(result()).toEqual({ value: 'v' });
  });

  it('Infinity starts no timer, and a cancellation clears one', () => {
    const cancelOn = $rootScope.$new();
    const results = [
      $qUtils.delay(Infinity, { cancelOn }),
      $qUtils.timeout(manualTask(), Infinity, { cancelOn }),
      $qUtils.delay(5, { cancelOn }),
    ].map(observe);
    expect(pendingTimers()).toBe(1);
    cancelOn.$destroy();
    expect(results.map((read) => read())).toEqual([CANCELED, CANCELED, CANCELED]);
  });

  it('refuses what is no duration', () => {
    for (const ms of [-1, NaN, '5', 2 ** 31, undefined]) {
      expectBadArgument(
        () => $qUtils.delay(ms),
        'delay: ms must be 0 to 2147483647 ms or Infinity',
      );
      expectBadArgument(() => $qUtils.timeout(fail, ms), 'timeout: ms must be');
    }
  });

  it('timeout rejects with a TimeoutError and tells the task', () => {
    const task = manualTask();
    const results = [$qUtils.timeout(task, 100), $qUtils.timeout($q.defer().promise, 100)].map(
      observe,
    );
    tick(99);
    expect(task.runs[0].told).toBeFalse();
    tick(1);
    results.forEach((read) => expect(read().reason).toBeInstanceOf($qUtils.TimeoutError));
    expect(task.runs[0].told).toBeTrue();
    task.runs[0].reject('late');
  });

  it('timeout passes on an outcome that is in time', () => {
    expect(outcomeOf($qUtils.timeout('v', 100))).toEqual({ value: 'v' });
  });

  describe('retry', () => {
    const response = (status, retryAfter) => ({
      status,
      headers: (name) => (name === 'Retry-After' ? retryAfter : null),
    });

    /** Fails every attempt with `error`, and gives the waits between them, to the nearest 50 ms. */
    function waitsOf(error, options) {
      const starts = [];
      const result = observe(
        $qUtils.retry(() => (starts.push(Date.now()), $q.reject(error)), options),
      );
      while (result() === PENDING) tick(50);
      expect(result().reason).toBe(error);
      return starts.slice(1).map((start, index) => start - starts[index]);
    }

    it('backs off by its defaults, up to maxTimeout', () => {
      expect(waitsOf('no')).toEqual([1000, 2000, 4000]);
      expect(waitsOf('no', { retries: 6, factor: undefined }).slice(-2)).toEqual([16000, 30000]);
      expect(waitsOf('no', { minTimeout: 100, factor: 3, maxTimeout: 500 })).toEqual([
        100, 300, 500,
      ]);
    });

    it('multiplies by 1 to 2 with randomize', () => {
      spyOn(Math, 'random').and.returnValue(0.5);
      expect(waitsOf('no', { randomize: true, maxTimeout: 5000 })).toEqual([1500, 3000, 5000]);
    });

    it('gives up on what another attempt cannot mend', () => {
      const final = [
        canceledError(),
        { status: -1, xhrStatus: 'abort' },
        new DOMException('', 'AbortError'),
        response(304),
        response(400),
        response(499),
      ];
      const passing = [
        response(408),
        response(429),
        response(500),
        { status: -1, xhrStatus: 'timeout' },
        null,
        new $qUtils.TimeoutError(),
      ];
      final.forEach((error) => expect(waitsOf(error)).toEqual([]));
      passing.forEach((error) => expect(waitsOf(error, { retries: 1 })).toEqual([1000]));
    });

    it('waits at least Retry-After, and gives up when that exceeds maxTimeout', () => {
      const waits = (header) => waitsOf(response(503, header), { retries: 1 });
      expect(waits(new Date(Date.now() + 7000).toUTCString())).toEqual([7000]);
      expect(['5', '0', 'soon', '30', '31'].map(waits)).toEqual([
        [5000],
        [1000],
        [1000],
        [30000],
        [],
      ]);
    });

    // The clock starts at Tuesday, 1 January 2030, 00:00:00 UTC.
    const headers = {
      'Tue, 01 Jan 2030 00:00:07 GMT': [7000],
      'Tuesday, 01-Jan-30 00:00:07 GMT': [7000],
      'Tue Jan  1 00:00:07 2030': [7000],
      'Tue, 01 Jan 2030 00:00:07': [7000],
      'Tue, 01 Jan 2030 02:00:07 +0200': [7000],
      '2030-01-01T00:00:07': [7000],
      '2030-01-01T01:00:07+01:00': [7000],
      'Monday, 01-Jan-80 00:00:00 GMT': [],
      'Thursday, 01-Jan-81 00:00:00 GMT': [50],
      'Tue, 01 Foo 2031 00:00:07 GMT': [50],
      'in 45': [50],
      '007': [7000],
      '-5': [50],
    };
    for (const [header, waits] of Object.entries(headers)) {
      it(`reads a Retry-After of "${header}"`, () => {
        expect(waitsOf(response(503, header), { retries: 1, minTimeout: 50 })).toEqual(waits);
      });
    }

    it('takes a Retry-After of 0 for no wait, whatever the year', () => {
      setClockBack(Date.now());
      expect(waitsOf(response(503, '0'), { retries: 1 })).toEqual([1000]);
    });

    it('tells an attempt that outlasts attemptTimeout, and tries again', () => {
      const task = manualTask();
      const onFailedAttempt = jasmine.createSpy();
      const result = observe(
        $qUtils.retry(task, { attemptTimeout: 100, retries: 1, onFailedAttempt }),
      );
      tick(99);
      expect(task.runs[0].told).toBeFalse();
      tick(1);
      expect(task.runs[0].told).toBeTrue();
      expect(onFailedAttempt).toHaveBeenCalledOnceWith(jasmine.any($qUtils.TimeoutError), 1);
      task.runs[0].resolve('late');
      tick(1000);
      tick(99);
      expect([result(), task.runs[1].context.attempt]).toEqual([PENDING, 2]);
      tick(1);
      expect(result().reason).toBeInstanceOf($qUtils.TimeoutError);
      task.runs[1].reject('late, and not logged');
    });

    it('with attemptTimeout passes on progress, a value in time and a cancellation', () => {
      const task = manualTask();
      const cancelOn = $rootScope.$new();
      const results = [1, 2].map(() =>
        observe($qUtils.retry(task, { attemptTimeout: 100, cancelOn })),
      );
      task.runs[0].notify('half');
      task.runs[0].resolve('v');
      cancelOn.$destroy();
      expect(task.runs.map(({ told }) => told)).toEqual([false, true]);
      results.push(observe($qUtils.retry(task, { attemptTimeout: 100, cancelOn })));
      expect(results.map((read) => read())).toEqual([{ value: 'v' }, CANCELED, CANCELED]);
      expect([results[0].progress, task.runs.length, pendingTimers()]).toEqual([['half'], 2, 0]);
    });

    it('begins no wait that would end after maxRetryTime', () => {
      expect(waitsOf('no', { maxRetryTime: 3000 })).toEqual([1000, 2000]);
      expect(waitsOf('no', { maxRetryTime: 2999 })).toEqual([1000]);
      expect(waitsOf(response(503, '5'), { maxRetryTime: 4000 })).toEqual([]);
    });

    it('counts the attempts themselves towards maxRetryTime, but cuts none short', () => {
      const task = manualTask();
      const result = observe($qUtils.retry(task, { maxRetryTime: 1500 }));
      tick(2000);
      expect([result(), task.runs[0].told]).toEqual([PENDING, false]);
      task.runs[0].reject('no');
      expect(result()).toEqual({ reason: 'no' });
    });

    it('asks its callbacks, and waits for their promises', () => {
      const log = [];
      const options = {
        minTimeout: 100,
        onFailedAttempt: (error, attempt) => (log.push([error.status, attempt]), $qUtils.delay(50)),
        shouldRetry: (error, attempt) => $q.when(attempt < 2),
      };
      expect([waitsOf(response(404), options), log]).toEqual([
        [150],
        [
          [404, 1],
          [404, 2],
        ],
      ]);
    });

    it('rejects with what a callback throws', () => {
      for (const name of ['shouldRetry', 'onFailedAttempt']) {
        expect(outcomeOf($qUtils.retry(throwing('no'), { [name]: throwing(name) }))).toEqual({
          reason: name,
        });
      }
    });

    it('counts attempts, and survives a power that overflows', () => {
      const result = observe(
        $qUtils.retry(({ attempt }) => (attempt < 1100 ? $q.reject() : attempt), {
          retries: Infinity,
          minTimeout: 0,
        }),
      );
      tick();
      expect(result()).toEqual({ value: 1100 });
    });

    it('rejects with the last failure, not the first', () => {
      const result = observe($qUtils.retry(({ attempt }) => $q.reject(attempt), { minTimeout: 0 }));
      tick();
      expect(result()).toEqual({ reason: 4 });
    });

    it('can be cancelled between attempts', () => {
      const cancelOn = $rootScope.$new();
      const result = observe($qUtils.retry(throwing('no'), { cancelOn }));
      digest();
      cancelOn.$destroy();
      expect([result(), pendingTimers()]).toEqual([CANCELED, 0]);
    });

    it('refuses bad options', () => {
      const bad = {
        retries: -1,
        minTimeout: -1,
        factor: NaN,
        maxTimeout: '1',
        randomize: 1,
        attemptTimeout: -1,
        maxRetryTime: '1',
        shouldRetry: true,
        onFailedAttempt: {},
      };
      Object.entries(bad).forEach(([name, value]) =>
        expectBadArgument(() => $qUtils.retry(fail, { [name]: value }), `retry: ${name} must be`),
      );
    });
  });
});
