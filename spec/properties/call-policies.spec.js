import { $q, $qUtils, $rootScope, boot, digest, tick } from '../support/app';
import { CANCELED, ensure, ensureEqual, follow, itHoldsFor, pick } from './schedule';

const plan = {
  weights: { call: 20, answer: 10, fail: 4, tick: 6, cancel: 2, destroy: 1 },
  reentrant: ['call', 'cancel', 'destroy'],
};

describe('random schedules', () => {
  for (const policy of ['latest', 'exclusive', 'queue', 'inOrder']) {
    itHoldsFor(`${policy} keeps its rule`, plan, (schedule, variant) => {
      boot();
      const options = {
        cancelOn: $rootScope.$new(),
        concurrency: 1 + (variant % 2),
        debounce: (variant % 2) * 10,
      };
      const limit = { latest: 1, exclusive: 1, queue: options.concurrency, inOrder: Infinity }[
        policy
      ];
      const calls = [];
      let destroyed = false;
      let lastSettled = -1;

      // A call's `outcome` is its task's. It is `canceled` if that came before it was passed on.
      const leaderOf = (call) => call.joined ?? call;
      const isLive = (call) => !leaderOf(call).canceled && !leaderOf(call).passedOn;
      const running = () =>
        calls.filter((call) => call.deferred && !call.outcome && !call.canceled);
      const cancelAll = () => calls.filter(isLive).forEach((call) => (call.canceled = true));

      const managed = $qUtils[policy](
        schedule.recording((id, { signal }) => {
          const call = calls[id];
          ensure(
            isLive(call) && !call.joined && !call.deferred,
            `${id} started though it should not`,
          );
          ensure(running().length < limit, 'over the limit');
          ensure(
            calls.slice(0, id).every((each) => each.deferred || each.joined || each.canceled),
            'out of turn',
          );
          Object.assign(call, { signal, deferred: $q.defer() });
          signal.addEventListener('abort', schedule.insideCallback);
          schedule.insideCallback();
          return call.deferred.promise;
        }),
        options,
      );

      function onSettled(call) {
        if (policy !== 'inOrder' || call.actual.reason === CANCELED.reason) return;
        ensure(call.id > lastSettled, 'settled out of order');
        lastSettled = call.id;
      }

      function settle(call, outcome) {
        if (!call) return;
        call.outcome = outcome;
        // inOrder passes outcomes on tick by tick, so a callback in between can still cancel them.
        if (policy !== 'inOrder') call.passedOn = true;
        if (outcome.reason) call.deferred.reject(outcome.reason);
        else call.deferred.resolve(outcome.value);
        digest();
      }

      const started = () => calls.filter(({ deferred, outcome }) => deferred && !outcome);
      const answer = (call) => settle(call, { value: call?.id });

      function ensureOutcome(call) {
        const { canceled, outcome } = leaderOf(call);
        if (policy !== 'inOrder')
          return ensureEqual(call.actual, canceled ? CANCELED : outcome, `outcome of ${call.id}`);
        const isDue = outcome && calls.slice(0, call.id).every(({ actual }) => actual);
        const allowed = canceled
          ? [CANCELED, ...(isDue && call.doneBeforeCancel ? [outcome] : [])]
          : [isDue ? outcome : undefined];
        ensure(
          allowed.some((each) => angular.equals(each, call.actual)),
          `outcome of ${call.id}`,
        );
        call.passedOn = !!call.actual;
      }

      function cancelling(act) {
        calls.filter(isLive).forEach((call) => (call.doneBeforeCancel = !!call.outcome));
        cancelAll();
        act();
      }

      return {
        steps: {
          call() {
            const call = { id: calls.length, canceled: destroyed };
            if (policy === 'latest') cancelAll();
            if (policy === 'exclusive' && !destroyed) call.joined = calls.find(isLive);
            calls.push(call);
            follow(call, managed(call.id), schedule, onSettled);
          },
          answer: (a) => answer(pick(started(), a)),
          fail: (a) => settle(pick(started(), a), { reason: 'failed' }),
          tick: () => tick(10),
          cancel: () => cancelling(managed.cancel),
          destroy: () => cancelling(() => ((destroyed = true), options.cancelOn.$destroy())),
        },
        check() {
          calls.forEach(ensureOutcome);
          ensureEqual(managed.pending, calls.filter(({ actual }) => !actual).length, 'pending');
          ensure(
            started().every(({ signal, canceled }) => signal.aborted === !!canceled),
            'a task was not told, or told wrongly',
          );
          const isHeld = calls.some((call) => isLive(call) && !call.deferred && !call.joined);
          ensure(
            !isHeld || running().length === limit || (policy === 'latest' && options.debounce),
            'a call was held back',
          );
        },
        finish() {
          tick(10);
          while (started().length) answer(started()[0]);
          ensure(
            calls.every(({ actual }) => actual),
            'a call never settled',
          );
        },
      };
    });
  }
});
