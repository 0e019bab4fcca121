import { $q, $qUtils, boot, digest, tick } from '../support/app';
import { ensure, ensureEqual, follow, itHoldsFor, pick } from './schedule';
import { StoreModel } from './store-model';

const unsettled = (flights) => flights.filter(({ deferred, outcome }) => deferred && !outcome);

describe('random schedules', () => {
  const oncePlan = {
    weights: { call: 6, refresh: 1, answer: 4, fail: 2, invalidate: 1, clear: 1, tick: 2 },
    reentrant: ['call', 'refresh', 'invalidate', 'clear'],
  };

  itHoldsFor('once follows its model', oncePlan, (schedule, variant) => {
    boot();
    const options = { capacity: 1 + (variant % 2), ttl: pick([0, 20, Infinity], variant) };
    const model = new StoreModel(options.capacity);
    const flights = [];
    const callers = [];
    const load = $qUtils.once(
      schedule.recording(({ key }) => {
        const flight = flights.at(-1);
        ensure(flight.key === key && !flight.deferred, 'loaded though a result was there');
        flight.deferred = $q.defer();
        schedule.insideCallback();
        return flight.deferred.promise;
      }),
      options,
    );

    function call(key, force) {
      let flight = !force && model.use(key, options.ttl);
      if (!flight) flights.push((flight = model.add({ key })));
      const promise = (force ? load.refresh : load)({ key });
      ensure(flight.deferred, 'did not load');
      ensure(promise === (flight.promise ??= promise), 'gave another promise');
      callers.push(follow({ flight }, promise, schedule));
    }

    function answer(flight) {
      if (!flight) return;
      flight.outcome = { value: flights.indexOf(flight) };
      model.keep(flight);
      flight.deferred.resolve(flight.outcome.value);
    }

    return {
      steps: {
        call: (a) => call(a % 3),
        refresh: (a) => call(a % 3, true),
        answer: (a) => answer(pick(unsettled(flights), a)),
        fail(a) {
          const flight = pick(unsettled(flights), a);
          if (!flight) return;
          flight.outcome = { reason: 'failed' };
          model.drop(flight);
          flight.deferred.reject('failed');
        },
        invalidate: (a) => (
          model.forget(({ key }) => key === a % 3),
          load.invalidate({ key: a % 3 })
        ),
        clear: () => (model.forget(() => true), load.clear()),
        tick: () => tick(10),
      },
      check: () =>
        ensureEqual(
          callers.map(({ actual }) => actual),
          callers.map(({ flight }) => flight.outcome),
          'outcomes',
        ),
      finish: () => unsettled(flights).forEach(answer),
    };
  });

  const loaderPlan = {
    weights: { load: 5, answer: 8, fail: 2, invalidate: 2 },
    reentrant: ['load', 'invalidate'],
  };

  itHoldsFor('loader follows its model', loaderPlan, (schedule) => {
    boot();
    const NEEDS = { a: [], b: ['a'], c: ['a', 'b'], d: [] };
    const NAMES = Object.keys(NEEDS);
    const current = new Map();
    const flights = [];
    const callers = [];

    const hasFailed = (flight) => flight.outcome?.reason || flight.needs.some(hasFailed);
    const valuesOf = (needs) =>
      Object.fromEntries(needs.map(({ name, outcome }) => [name, outcome?.value]));
    const isReady = (needs) => needs.every(({ outcome }) => outcome?.value);

    function require(name) {
      if (!current.has(name)) {
        current.set(name, { name, needs: NEEDS[name].map(require) });
        flights.push(current.get(name));
      }
      return current.get(name);
    }

    function forget(name) {
      current.delete(name);
      NAMES.filter((other) => NEEDS[other].includes(name)).forEach(forget);
    }

    const source = (name) => ({
      needs: NEEDS[name],
      load: schedule.recording((values) => {
        const flight = flights.find(
          (each) =>
            each.name === name &&
            !each.deferred &&
            isReady(each.needs) &&
            angular.equals(valuesOf(each.needs), values),
        );
        ensure(flight, `${name} was loaded needlessly, early or with stale values`);
        return (flight.deferred = $q.defer()).promise;
      }),
    });
    const load = $qUtils.loader(Object.fromEntries(NAMES.map((name) => [name, source(name)])));

    function answer(flight) {
      if (flight)
        flight.deferred.resolve((flight.outcome = { value: flights.indexOf(flight) + 1 }).value);
    }

    return {
      steps: {
        load(a, b) {
          const names = [...new Set([pick(NAMES, a), pick(NAMES, b)])];
          callers.push(follow({ needs: names.map(require) }, load(names), schedule));
        },
        answer: (a) => answer(pick(unsettled(flights), a)),
        fail(a) {
          const flight = pick(unsettled(flights), a);
          if (!flight) return;
          flight.outcome = { reason: 'failed' };
          if (current.get(flight.name) === flight) forget(flight.name);
          flight.deferred.reject('failed');
        },
        invalidate(a) {
          const name = pick([...NAMES, undefined], a);
          (name ? [name] : NAMES).forEach(forget);
          load.invalidate(name);
        },
      },
      check() {
        ensure(
          flights.every(({ deferred, needs }) => deferred || !isReady(needs)),
          'a source that could start did not',
        );
        for (const { needs, actual } of callers) {
          const expected = needs.some(hasFailed)
            ? { reason: 'failed' }
            : isReady(needs)
              ? { value: valuesOf(needs) }
              : undefined;
          ensureEqual(actual, expected, 'outcome');
        }
      },
      finish() {
        NAMES.forEach(() => (unsettled(flights).forEach(answer), digest()));
        ensure(
          callers.every(({ actual }) => actual),
          'a caller never settled',
        );
      },
    };
  });
});
