import { $injector, $interval, $q, $qUtils, $rootScope, boot } from '../support/app';
import { CANCELED, ensure, ensureEqual, follow, itHoldsFor } from './schedule';

const plan = {
  weights: { tick: 20, answer: 14, fail: 6, refresh: 6, toggleHidden: 5, stop: 1, destroy: 1 },
  reentrant: ['refresh', 'stop', 'destroy'],
};
const INTERVAL = 20;

describe('random schedules', () => {
  afterEach(() => delete document.hidden);

  itHoldsFor('poll follows its model', plan, (schedule, variant) => {
    boot();
    const $document = $injector.get('$document');
    const listeners = new Set();
    $document.on = (_, listener) => listeners.add(listener);
    $document.off = (_, listener) => listeners.delete(listener);
    const model = { pending: false, runs: 0, waited: 0, hidden: false };
    Object.defineProperty(document, 'hidden', { get: () => model.hidden, configurable: true });
    const cancelOn = $rootScope.$new();
    const runs = [];
    const result = {};

    function run() {
      if (model.pending || result.expected) return;
      model.pending = true;
      model.runs++;
    }
    const runIfDue = () => model.waited >= INTERVAL && !model.hidden && run();

    function end(outcome) {
      result.expected ??= outcome;
      model.pending = false;
    }

    const task = schedule.recording(({ signal }) => {
      const deferred = $q.defer();
      runs.push({ signal, ...deferred });
      ensureEqual(runs.length, model.runs, 'runs');
      schedule.insideCallback();
      return deferred.promise;
    });
    const inside = () => void schedule.insideCallback();
    const callbacks = variant % 2 ? { until: inside, onError: inside } : {};
    const poll = $qUtils.poll(task, {
      interval: INTERVAL,
      immediate: false,
      cancelOn,
      ...callbacks,
    });
    follow(result, poll.promise, schedule);
    poll.promise.then(null, angular.noop, inside);

    function settle(how, outcome, change) {
      const last = runs.at(-1);
      if (!last || last.settled) return;
      last.settled = true;
      if (model.pending) Object.assign(model, { pending: false, waited: 0 }, change);
      last[how](outcome);
    }

    const steps = {
      tick() {
        model.waited += 10;
        runIfDue();
        $interval.flush(10);
      },
      answer: (value) => settle('resolve', value, { value, error: undefined }),
      fail: (error) => settle('reject', error, { error }),
      refresh: () => (run(), poll.refresh()),
      toggleHidden() {
        model.hidden = !model.hidden;
        runIfDue();
        listeners.forEach((listener) => listener());
      },
      stop: () => (end({ value: model.value }), poll.stop()),
      destroy: () => (end(CANCELED), cancelOn.$destroy()),
    };

    return {
      steps,
      check() {
        ensureEqual(
          [runs.length, poll.pending, poll.value, poll.error],
          [model.runs, model.pending, model.value, model.error],
          'state',
        );
        ensureEqual(result.actual, result.expected, 'outcome');
        ensure(
          runs.every(({ settled, signal }) => settled || signal.aborted === !!result.expected),
          'a task was not told, or told wrongly',
        );
        ensure(!result.expected || !listeners.size, 'a listener was left');
      },
      finish: steps.stop,
    };
  });
});
