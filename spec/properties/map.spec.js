import { $q, $qUtils, $rootScope, boot, digest, tick } from '../support/app';
import { CANCELED, ensure, ensureEqual, follow, itHoldsFor, pick } from './schedule';

const plan = {
  weights: { answer: 20, tick: 10, fail: 3, throwNext: 1, cancel: 1 },
  reentrant: ['cancel', 'throwNext'],
};

describe('random schedules', () => {
  itHoldsFor('map keeps its limit, rate and order', plan, (schedule, variant) => {
    boot();
    const items = [0, 1, 2, 3, 4, 5, 6, 7];
    const options = {
      concurrency: pick([1, 3, Infinity], variant),
      stopOnError: variant % 2 === 0,
      rate: variant < 6 ? undefined : { limit: 2, interval: 20 },
      cancelOn: $rootScope.$new(),
    };
    const runs = [];
    const result = {};
    let throwNext = false;

    const running = () => runs.filter(({ state }) => state === 'running');

    const isWindowFull = () =>
      !!options.rate &&
      runs.filter(({ startedAt }) => Date.now() - startedAt < options.rate.interval).length >=
        options.rate.limit;

    function end(run, state) {
      run.state = state;
      const failed = runs.some((each) => each.state === 'failed');
      if (failed && options.stopOnError) result.expected ??= { reason: `error ${run.item}` };
      if (runs.length < items.length || running().length) return;
      result.expected ??= failed
        ? { reason: 'AggregateError' }
        : { value: items.map((item) => `value ${item}`) };
    }

    const begin = schedule.recording((item, { signal }) => {
      ensure(!result.expected, 'started after the end');
      ensure(item === runs.length && running().length < options.concurrency, 'started out of turn');
      ensure(!isWindowFull(), 'over the rate');
      runs.push({ item, signal, startedAt: Date.now(), state: 'running', deferred: $q.defer() });
      schedule.insideCallback();
    });

    function task(item, key, context) {
      begin(item, context);
      if (!throwNext) return runs[item].deferred.promise;
      throwNext = false;
      runs[item].threw = true;
      // Unless it ends the map, a throw counts only a tick later, like any rejection.
      if (options.stopOnError) end(runs[item], 'failed');
      else $q.reject().catch(() => end(runs[item], 'failed'));
      throw `error ${item}`;
    }

    function settle(run, state) {
      if (!run) return;
      end(run, state);
      if (state === 'done') run.deferred.resolve(`value ${run.item}`);
      else run.deferred.reject(`error ${run.item}`);
      digest();
    }

    const promise = $qUtils.map(items, task, options);
    follow(result, promise, schedule);
    promise.then(null, ({ errors }) => (result.errors = errors), schedule.insideCallback);

    return {
      steps: {
        answer: (a) => settle(pick(running(), a), 'done'),
        fail: (a) => settle(pick(running(), a), 'failed'),
        tick: () => tick(10),
        throwNext: () => (throwNext = true),
        cancel() {
          result.expected ??= CANCELED;
          options.cancelOn.$destroy();
        },
      },
      check() {
        ensureEqual(result.actual, result.expected, 'outcome');
        ensure(
          running().every(({ signal }) => signal.aborted === !!result.expected),
          'a task was not told, or told wrongly',
        );
        ensure(
          result.expected ||
            runs.length === items.length ||
            isWindowFull() ||
            running().length === options.concurrency,
          'a slot stayed free',
        );
        if (result.errors)
          ensureEqual(
            result.errors,
            runs.filter(({ state }) => state === 'failed').map(({ item }) => `error ${item}`),
            'errors',
          );
      },
      finish() {
        for (let round = 0; round < items.length; round++) {
          while (running().length) settle(running()[0], 'done');
          tick(10);
          digest();
        }
        ensure(result.actual, 'never settled');
      },
    };
  });
});
