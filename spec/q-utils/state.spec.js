import { $q, $qUtils, boot, digest, tick } from '../support/app';
import { canceledError, expectBadArgument, observe, outcomeOf, throwing } from '../support/helpers';

describe('showing state and shaping failures', () => {
  beforeEach(() => boot());

  it('track shows each outcome, handles a failure, and takes a cancellation for none', () => {
    const tracked = ['v', $q.reject('no'), $q.reject(canceledError())].map((each) =>
      $qUtils.track(each),
    );
    expect(tracked.map(({ pending }) => pending)).toEqual([true, true, true]);
    digest();
    expect(tracked.map(({ pending, value, error }) => [pending, value, error])).toEqual([
      [false, 'v', undefined],
      [false, undefined, 'no'],
      [false, undefined, undefined],
    ]);
    expect(outcomeOf(tracked[1].promise)).toEqual({ reason: 'no' });
  });

  describe('tracker', () => {
    /** The times, in steps of 10 ms, at which the spinner shows for jobs of [start, duration]. */
    function shownAt(options, ...jobs) {
      const tracker = $qUtils.tracker(options);
      const times = [];
      for (let time = 0; time < 100; time += 10) {
        jobs.forEach(([start, ms]) => start === time && tracker.add($qUtils.delay(ms)));
        if (tracker.active) times.push(time);
        tick(10);
      }
      return times;
    }

    it('is active while any work is', () => {
      expect(shownAt(undefined, [0, 20], [10, 20], [50, 10])).toEqual([0, 10, 20, 50]);
    });

    it('shows nothing for quick work, and stays for minDuration once shown', () => {
      const options = { activationDelay: 20, minDuration: 30 };
      expect(shownAt(options, [0, 10], [10, 10])).toEqual([]);
      expect(shownAt(options, [0, 30])).toEqual([20, 30, 40]);
      expect(shownAt(options, [0, 30], [40, 30])).toEqual([20, 30, 40, 50, 60]);
    });

    it('gives the outcome, and ends on a failure too', () => {
      const tracker = $qUtils.tracker();
      const results = [tracker.add(1), tracker.add($q.reject('no'))].map(observe);
      expect([results[0](), results[1](), tracker.active]).toEqual([
        { value: 1 },
        { reason: 'no' },
        false,
      ]);
    });
  });

  it('rejectIf rejects what matches, with the value or another reason', () => {
    const through = (value, ...args) => outcomeOf($q.when(value).then($qUtils.rejectIf(...args)));
    const isOdd = (n) => n % 2;
    expect([
      through(2, isOdd),
      through(1, isOdd),
      through(1, isOdd, (n) => -n),
      through(1, throwing('bug')),
    ]).toEqual([{ value: 2 }, { reason: 1 }, { reason: -1 }, { reason: 'bug' }]);
  });

  it('catchIf handles one kind of failure and passes on the rest', () => {
    const caught = (match, reason) =>
      'value' in outcomeOf($q.reject(reason).catch($qUtils.catchIf(match, angular.noop)));
    const cases = [
      [404, { status: 404 }, { status: 500 }],
      [[400, 422], { status: 422 }, null],
      [$qUtils.TimeoutError, new $qUtils.TimeoutError(), new Error()],
      [Error, new RangeError(), 'text'],
      [(reason) => reason === 'this', 'this', 'that'],
    ];
    cases.forEach(([match, yes, no]) =>
      expect([caught(match, yes), caught(match, no)]).toEqual([true, false]),
    );
    expect(
      outcomeOf(
        $q.reject(1).catch($qUtils.catchIf(Boolean, (n) => ({ $promise: $q.when(n + 1) }))),
      ),
    ).toEqual({ value: 2 });
    expect(outcomeOf($q.reject(1).catch($qUtils.catchIf(Boolean, throwing('new'))))).toEqual({
      reason: 'new',
    });
  });

  it('refuses bad arguments', () => {
    expectBadArgument(() => $qUtils.tracker({ minDuration: -1 }), 'tracker: minDuration');
    expectBadArgument(() => $qUtils.rejectIf(), 'rejectIf: predicate');
    expectBadArgument(() => $qUtils.rejectIf(fail, 'why'), 'rejectIf: toReason');
    expectBadArgument(() => $qUtils.catchIf('404', fail), 'catchIf: match');
    expectBadArgument(() => $qUtils.catchIf(404), 'catchIf: handler');
  });
});
