import fc from 'fast-check';
import {
  $http,
  $httpBackend,
  $httpDelay,
  $httpOnce,
  $injector,
  $interval,
  $q,
  $qUtils,
  $rootScope,
  $timeout,
  abandon,
  boot,
  digest,
} from '../support/app';
import { config } from '../support/modules';
import { ensure, ensureEqual, expectToHold } from './schedule';

const DURATION = 120;

/** Each takes a small number and a name of its own, and returns a promise. */
const STEPS = {
  timeout: (ms) => $timeout(angular.noop, ms),
  timeoutWithoutDigest: (ms) => $q((resolve) => $timeout(resolve, ms, false)),
  interval: (ms) => $interval(angular.noop, ms + 1, 2),
  intervalWithoutDigest: (ms) => $q((resolve) => $interval(resolve, ms + 1, 1, false)),
  request: (ms, name) => $http.get(`/plain/${name}?wait=${ms}`).then(({ data }) => data),
  timedOut: (ms, name) => $http.get(`/plain/${name}?wait=${ms + 5}`, { timeout: ms + 1 }),
  cached: (ms) => $httpOnce(`/cached?wait=${(ms % 2) * 3}`, { ttl: 15 }),
  shared: (ms) => $http.get(`/shared?wait=${(ms % 2) * 3}`).then(({ data }) => data),
  retried: (ms, name) =>
    $qUtils.retry(() => $http.get(`/failing/${name}?wait=1`), {
      retries: 5,
      minTimeout: ms + 1,
      maxRetryTime: 30,
    }),
  polled(ms, name) {
    let runs = 0;
    const task = () => $httpOnce(`/polled/${name}?wait=2`, { ttl: 10 });
    return $qUtils.poll(task, { interval: ms + 1, until: () => ++runs === 3 }).promise;
  },
  watched: (ms) =>
    $q((resolve) => {
      let isSet = false;
      $timeout(() => (isSet = true), ms, false);
      $rootScope.$watch(() => isSet && resolve());
    }),
};

/** Jobs that run side by side, each a list of steps that run in turn. */
const jobs = fc.array(
  fc.array(fc.tuple(fc.constantFrom(...Object.keys(STEPS)), fc.nat(12)), {
    minLength: 1,
    maxLength: 8,
  }),
  { minLength: 1, maxLength: 4 },
);

/** Runs the jobs while `drive` lets time pass. Returns what happened, each with its time. */
function play(plan, drive, { steps = STEPS, stretch = 1 } = {}) {
  boot(config('$httpOnceProvider', (provider) => provider.share({ url: '/shared', ttl: 15 })));
  const { clock } = $injector.get('$qUtilsRuntime');
  const start = clock.now();
  const events = [];
  const note = (text) => events.push(`${clock.now() - start} ms: ${text}`);
  $httpDelay.set(({ url }) => url.split('=')[1] * stretch);
  $httpBackend.whenGET(/./).respond((_, url) => {
    note(`GET ${url}`);
    return [url.startsWith('/failing') ? 503 : 200, `made at ${clock.now() - start}`];
  });
  const runJobs = () =>
    plan.forEach((job, jobIndex) =>
      job.reduce((previous, [kind, ms], stepIndex) => {
        const name = `${jobIndex}.${stepIndex}`;
        return previous
          .then(() => steps[kind](ms, name))
          .then(
            (value) => note(`${name} ${kind} gave ${value}`),
            ({ status }) => note(`${name} ${kind} failed with ${status}`),
          );
      }, $q.when()),
    );
  drive(runJobs);
  abandon();
  return events;
}

const advancingBy = (parts) => (runJobs) => {
  runJobs();
  parts.forEach((ms) => $injector.get('$mockClock').advance(ms));
};

/** One millisecond at a time, with only `Date` and the flushes of ngMock. */
function flushing(runJobs) {
  const start = Date.now();
  // As the first timeout of each millisecond, this moves the other clocks before anything fires.
  for (let ms = 1; ms <= DURATION; ms++) {
    const moveOtherClocks = () => {
      Date.now = () => start + ms;
      $interval.flush(1);
    };
    $timeout(moveOtherClocks, ms, false);
  }
  runJobs();
  const { deferredFns, defer } = $injector.get('$browser');
  for (let ms = 0; ms <= DURATION; ms++) {
    $timeout.flush(ms ? 1 : 0);
    do {
      $timeout.flush(0);
      digest();
      try {
        $httpBackend.flush();
      } catch (error) {
        ensure(/^No pending request/.test(error.message), error);
      }
    } while (deferredFns[0]?.time <= defer.now);
  }
}

describe('on random work, one long $mockClock.advance', () => {
  afterEach(abandon);

  it('equals any split of it', () => {
    const cuts = fc.array(fc.nat(DURATION), { maxLength: 30, size: 'max' });
    // Random delays are fractions of a millisecond, which add up inexactly.
    const stretches = fc.constantFrom(1, 0.7, Math.SQRT2);
    expectToHold(
      fc.property(jobs, cuts, stretches, (plan, times, stretch) => {
        const ends = [...times.sort((a, b) => a - b), DURATION];
        const parts = ends.map((end, index) => end - (ends[index - 1] ?? 0));
        const whole = play(plan, advancingBy([DURATION]), { stretch });
        ensure(whole.length > 0, 'nothing happened');
        ensureEqual(play(plan, advancingBy(parts), { stretch }), whole, 'events');
      }),
    );
  });

  it("equals ngMock's own flushes", () => {
    // After an interval with `invokeApply: false`, those flushes would fire every timeout.
    const steps = {
      ...STEPS,
      intervalWithoutDigest: (ms) => $q((resolve) => $interval(resolve, ms + 1, 1)),
    };
    expectToHold(
      fc.property(jobs, (plan) => {
        // Sorted, because the events of one instant have no fixed order.
        const expected = play(plan, flushing, { steps }).sort();
        ensureEqual(play(plan, advancingBy([DURATION])).sort(), expected, 'events');
      }),
    );
  });
});
