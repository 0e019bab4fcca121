import { $q, $qUtils, $rootScope, boot, digest, tick } from '../support/app';
import { CANCELED, ensure, ensureEqual, follow, itHoldsFor, pick } from './schedule';

const plan = {
  weights: {
    call: 40,
    answer: 14,
    fail: 5,
    tick: 14,
    pause: 4,
    resume: 8,
    idle: 3,
    flush: 6,
    cancel: 2,
    destroy: 1,
  },
  reentrant: ['call', 'pause', 'resume', 'idle', 'flush', 'cancel', 'destroy'],
};
const RATES = [undefined, { limit: 1, interval: 20 }, { limit: 3, interval: 50 }];

describe('random schedules', () => {
  for (const policy of ['queue', 'keepLatest']) {
    itHoldsFor(`${policy} keeps its limits and order across keys`, plan, (schedule, variant) => {
      boot();
      const isQueue = policy === 'queue';
      const concurrency = isQueue ? 1 + (variant % 2) : 1;
      const rate = isQueue ? pick(RATES, variant) : undefined;
      const debounce = isQueue ? 0 : pick([0, 20, Infinity], variant);
      const keyCount = variant < 6 ? 1 : 4;
      const cancelOn = $rootScope.$new();
      const calls = [];
      const idleWaits = [];
      const flushes = [];
      // The flushes that were made since nothing was last pending.
      let openFlushes = [];
      let paused = false;
      let destroyed = false;
      let cancelsUnderWay = 0;

      const live = () => calls.filter(({ expected }) => !expected);
      const running = () => live().filter(({ deferred }) => deferred);
      const waiting = () => live().filter(({ deferred }) => !deferred);

      /** The calls that may start now, best first, found the slow way. */
      function startable() {
        const inWindow = calls.filter(({ startedAt }) => Date.now() - startedAt < rate?.interval);
        if (paused || inWindow.length >= rate?.limit) return [];
        const hasRoom = ({ key }) =>
          running().filter((each) => each.key === key).length < concurrency;
        return waiting()
          .filter((call) => hasRoom(call) && call.dueAt <= Date.now())
          .sort((a, b) => b.priority - a.priority || a.id - b.id);
      }

      const begin = schedule.recording((call, { signal }) => {
        // cancel() frees slots one by one, so meanwhile a better call may still lack its own.
        const place = startable().indexOf(call);
        // A key gets its turn when its debounce ends, so there is no order between keys.
        const isAnyOrder = cancelsUnderWay > 0 || debounce > 0;
        ensure(place === 0 || (place > 0 && isAnyOrder), `${call.id} started out of turn`);
        Object.assign(call, { signal, deferred: $q.defer(), startedAt: Date.now() });
        signal.addEventListener('abort', schedule.insideCallback);
        schedule.insideCallback();
        return call.deferred.promise;
      });
      const managed = $qUtils[policy](begin, {
        cancelOn,
        key: ({ key }) => key,
        ...(isQueue && { concurrency, rate, priority: ({ priority }) => priority }),
        ...(debounce && { debounce }),
      });

      function settle(call, outcome) {
        if (!call) return;
        call.expected = outcome;
        if (outcome.reason) call.deferred.reject(outcome.reason);
        else call.deferred.resolve(outcome.value);
        digest();
      }
      const answer = (call) => settle(call, { value: call?.id });
      const expectCanceled = (some) => some.forEach((call) => (call.expected = CANCELED));

      function setPaused(isPaused) {
        if (!isQueue) return;
        paused = isPaused;
        managed[paused ? 'pause' : 'resume']();
      }

      const isWaiting = ({ awaited }) => awaited.some(({ expected }) => !expected);

      function ensureFlushOutcome(flush) {
        const lastCalls = new Map(flush.awaited.map((call) => [call.key, call]));
        const failures = [...lastCalls.values()].flatMap(({ expected }) => expected?.reason ?? []);
        if (isWaiting(flush)) ensure(!flush.actual, 'flush settled early');
        else if (failures.length)
          ensure(failures.includes(flush.actual?.reason), 'flush hid a failure');
        else ensureEqual(flush.actual, {}, 'outcome of flush');
      }

      const steps = {
        call(a, b) {
          const call = { id: calls.length, key: a % keyCount, priority: isQueue ? b % 4 : 0 };
          call.dueAt = Date.now() + debounce;
          if (!managed.pending) openFlushes = [];
          openFlushes.forEach(({ awaited }) => awaited.push(call));
          if (!isQueue) expectCanceled(waiting().filter(({ key }) => key === call.key));
          if (destroyed) expectCanceled([call]);
          calls.push(call);
          follow(call, managed(call), schedule);
        },
        answer: (a) => answer(pick(running(), a)),
        fail: (a) => settle(pick(running(), a), { reason: 'failed' }),
        tick: () => tick(10),
        pause: () => setPaused(true),
        resume: () => setPaused(false),
        idle() {
          if (!isQueue) return;
          const wait = { before: live() };
          idleWaits.push(wait);
          managed.whenIdle().then(() => (wait.done = true));
        },
        flush() {
          // In the middle of a cancellation, the model does not know which calls have ended.
          if (isQueue || live().length !== managed.pending) return;
          const flush = { awaited: live() };
          flushes.push(flush);
          if (managed.pending) openFlushes.push(flush);
          live().forEach((call) => (call.dueAt = 0));
          follow(flush, managed.flush(), schedule);
        },
        cancel() {
          expectCanceled(live());
          cancelsUnderWay++;
          managed.cancel();
          cancelsUnderWay--;
        },
        destroy() {
          expectCanceled(live());
          destroyed = true;
          cancelOn.$destroy();
        },
      };

      return {
        steps,
        check() {
          calls.forEach((call) => ensureEqual(call.actual, call.expected, `outcome of ${call.id}`));
          ensure(!startable().length, 'a call was held back');
          ensureEqual(managed.pending, live().length, 'pending');
          if (isQueue)
            ensureEqual([managed.running, managed.paused], [running().length, paused], 'state');
          ensure(
            calls.every(
              ({ signal, expected }) => !signal || signal.aborted === (expected === CANCELED),
            ),
            'a task was not told, or told wrongly',
          );
          flushes.forEach(ensureFlushOutcome);
          for (const { before, done } of idleWaits) {
            ensure(done ? before.every(({ actual }) => actual) : live().length, 'whenIdle');
          }
        },
        finish() {
          steps.resume();
          for (let round = 0; round <= calls.length; round++) {
            if (live().length) steps.flush();
            digest();
            running().forEach(answer);
            for (let waited = 0; waited < rate?.interval; waited += 10) tick(10);
          }
          ensure(
            calls.every(({ actual }) => actual),
            'a call never settled',
          );
        },
      };
    });
  }
});
