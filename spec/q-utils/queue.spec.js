import {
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
  expectBadArgument,
  manualTask,
  observe,
  outcomeOf,
  PENDING,
  throwing,
} from '../support/helpers';

describe('scheduling', () => {
  let task;
  beforeEach(() => {
    boot();
    task = manualTask();
  });
  const started = () => task.runs.map(({ args }) => args[0]);
  function finishAll() {
    for (const run of task.runs) run.resolve();
  }

  describe('priority', () => {
    // 'b2' has the key b and the priority 2.
    const key = (name) => name[0];
    const priority = (name) => (name.length > 1 ? Number(name.slice(1)) : undefined);

    it('starts higher first, equals in order of arrival, and takes none for 0', () => {
      ['a', 'b-1', 'c', 'd2', 'e0', 'f2', 'gInfinity', 'hInfinity'].forEach(
        $qUtils.queue(task, { priority }),
      );
      finishAll();
      expect(started()).toEqual(['a', 'gInfinity', 'hInfinity', 'd2', 'f2', 'c', 'e0', 'b-1']);
    });

    it('covers all keys, and lets no busy key hold up another', () => {
      const call = $qUtils.queue(task, { key, priority });
      call.pause();
      ['a1', 'b2', 'c3', 'c9', 'a4'].forEach(call);
      call.resume();
      expect(started()).toEqual(['c9', 'a4', 'b2']);
    });

    it('refuses what is no number, at the call', () => {
      expectBadArgument(
        () => $qUtils.queue(task, { priority: 1 }),
        'queue: priority must be a function',
      );
      const call = $qUtils.queue(task, { priority: angular.identity });
      [NaN, '1'].forEach((bad) =>
        expectBadArgument(() => call(bad), 'priority(arg) must be a number'),
      );
      expect([call.pending, started()]).toEqual([0, []]);
    });
  });

  describe('a pause', () => {
    it('holds waiting and new calls, and lets running ones end', () => {
      const call = $qUtils.queue(task, { concurrency: 2 });
      const state = () => [call.paused, call.running, call.pending];
      const [first] = [1, 2, 3].map((n) => observe(call(n)));
      expect(state()).toEqual([false, 2, 3]);
      call.pause();
      finishAll();
      call(4);
      expect([first(), started(), state()]).toEqual([{ value: undefined }, [1, 2], [true, 0, 2]]);
      call.resume();
      call.resume();
      expect([started(), state()]).toEqual([
        [1, 2, 3, 4],
        [false, 2, 2],
      ]);
    });

    it('is in time from the handler of a failure', () => {
      const call = $qUtils.queue(task);
      [1, 2].forEach((n) => call(n).catch(call.pause));
      task.runs[0].reject('offline');
      expect(started()).toEqual([1]);
    });

    it('outlasts cancel(), and its end starts no call that is being cancelled', () => {
      const call = $qUtils.queue(task);
      const results = [1, 2].map((n) => observe(call(n)));
      task.runs[0].context.signal.addEventListener('abort', () => (call.resume(), call.pause()));
      call.pause();
      call.cancel();
      expect([results.map((read) => read()), started()]).toEqual([[CANCELED, CANCELED], [1]]);
      call.cancel();
      expect([call.paused, call.running]).toEqual([true, 0]);
    });
  });

  it('whenIdle fulfils when no call is pending, however they end', () => {
    const call = $qUtils.queue(task);
    expect(outcomeOf(call.whenIdle())).toEqual({ value: undefined });
    [1, 2].forEach((n) => observe(call(n)));
    const idle = [call.whenIdle(), call.whenIdle()].map(observe);
    call.pause();
    task.runs[0].reject('no');
    expect(idle[0]()).toBe(PENDING);
    call.cancel();
    expect(idle.map((read) => read())).toEqual([{ value: undefined }, { value: undefined }]);
    call(3);
    expect(outcomeOf(call.whenIdle())).toBe(PENDING);
  });

  describe('a rate', () => {
    const rate = { limit: 2, interval: 100 };
    let cancelOn;
    beforeEach(() => (cancelOn = $rootScope.$new()));
    afterEach(() => cancelOn.$destroy());
    const countsAfter = (...waits) => waits.map((ms) => (tick(ms), task.runs.length));

    it('is a sliding window over all keys, with no burst at its edge', () => {
      const call = $qUtils.queue(task, { rate, cancelOn, key: angular.identity });
      call(1);
      tick(90);
      [2, 3, 4, 5].forEach(call);
      expect(countsAfter(9, 1, 89, 1, 9, 1)).toEqual([2, 3, 3, 4, 4, 5]);
    });

    it('gives a free start to the highest priority, and none during a pause', () => {
      const call = $qUtils.queue(task, {
        rate,
        cancelOn,
        concurrency: 9,
        priority: angular.identity,
      });
      [1, 2, 3, 4, 5].forEach(call);
      call.pause();
      expect(countsAfter(500)).toEqual([2]);
      call.resume();
      expect(started()).toEqual([1, 2, 5, 4]);
    });

    it('reads no clock', () => {
      [1, 2, 3].forEach($qUtils.queue(task, { rate, cancelOn, concurrency: 9 }));
      setClockBack(-1e6);
      finishAll();
      expect(countsAfter(99)).toEqual([2]);
      setClockBack(1e9);
      expect(countsAfter(1)).toEqual([3]);
    });

    it('outlives cancel(), and ends with cancelOn', () => {
      const call = $qUtils.queue(task, { rate, cancelOn, concurrency: 9 });
      [1, 2, 3].forEach(call);
      call.cancel();
      call(4);
      expect([countsAfter(99, 1), started(), pendingTimers()]).toEqual([[2, 3], [1, 2, 4], 1]);
      cancelOn.$destroy();
      expect(pendingTimers()).toBe(0);
    });

    it('leaves nothing on cancelOn once its window has passed', () => {
      const { signal } = new AbortController();
      spyOn(signal, 'removeEventListener');
      $qUtils.queue(angular.noop, { rate, cancelOn: signal })();
      tick(99);
      expect(signal.removeEventListener).not.toHaveBeenCalled();
      tick(1);
      expect(signal.removeEventListener).toHaveBeenCalled();
    });

    const batches = {
      map: (items, options) => $qUtils.map(items, task, options),
      parallel: (items, options) =>
        $qUtils.parallel(
          items.map((item) => (context) => task(item, context)),
          options,
        ),
    };
    for (const [name, run] of Object.entries(batches)) {
      it(`paces ${name} in input order, and ends with it`, () => {
        const result = observe(run([1, 2, 3, 4, 5], { rate }));
        expect(countsAfter(99, 1, 99, 1)).toEqual([2, 4, 4, 5]);
        task.runs.forEach((each) => each.resolve(each.args[0]));
        expect([result(), pendingTimers()]).toEqual([{ value: [1, 2, 3, 4, 5] }, 0]);
      });

      it(`holds together with the concurrency of ${name}, until a failure`, () => {
        const result = observe(run([1, 2, 3, 4], { rate, concurrency: 1 }));
        finishAll();
        expect(countsAfter(99, 1)).toEqual([2, 3]);
        task.runs[2].reject('no');
        expect([result(), pendingTimers(), started()]).toEqual([{ reason: 'no' }, 0, [1, 2, 3]]);
      });
    }

    it('counts a start that throws', () => {
      const thrower = jasmine.createSpy().and.callFake(throwing('no'));
      observe($qUtils.map([1, 2, 3], thrower, { rate, cancelOn, stopOnError: false }));
      digest();
      expect(thrower).toHaveBeenCalledTimes(2);
    });

    it('needs no timer for a limit of Infinity', () => {
      $qUtils.map([1, 2, 3], task, { rate: { limit: Infinity, interval: 100 } });
      expect([started(), pendingTimers()]).toEqual([[1, 2, 3], 0]);
    });

    it('must have a limit and an interval', () => {
      const users = { ...batches, queue: (_, options) => $qUtils.queue(task, options) };
      for (const [name, use] of Object.entries(users)) {
        expectBadArgument(() => use([1], { rate: 5 }), `${name}: rate must be a plain object`);
        expectBadArgument(
          () => use([1], { rate: { limit: 0, interval: 1 } }),
          `${name}: rate.limit must be`,
        );
        expectBadArgument(() => use([1], { rate: { limit: 1 } }), `${name}: rate.interval must be`);
      }
      expect(started()).toEqual([]);
    });
  });
});
