import { $emitter, $rootScope, boot } from '../support/app';
import { ensureEqual, itHoldsFor, pick } from './schedule';

const plan = {
  weights: { on: 6, once: 3, onAny: 2, emit: 8, unsubscribe: 2, off: 2, clear: 1, destroy: 1 },
  reentrant: ['on', 'once', 'onAny', 'emit', 'unsubscribe', 'off', 'clear', 'destroy'],
};
// Owners share the names of events, which must not confuse the two.
const NAMES = ['a', 'b', '__proto__'];

describe('random schedules', () => {
  itHoldsFor('$emitter follows its model', plan, (schedule) => {
    boot();
    const emitter = $emitter();
    const scopes = [$rootScope.$new(), $rootScope.$new(), undefined];
    const subscriptions = [];
    /** For each emit under way, innermost last: the subscriptions that it has yet to reach. */
    const emits = [];

    const end = (matches) => subscriptions.filter(matches).forEach((each) => (each.ended = true));
    const listeners = [0, 1, 2].map((index) =>
      schedule.recording((...args) => {
        const { audience, event, payload } = emits.at(-1);
        while (audience[0]?.ended) audience.shift();
        const subscription = audience.shift();
        ensureEqual(
          [index, args],
          [subscription?.index, subscription?.how === 'onAny' ? [event, payload] : [payload]],
          'call',
        );
        if (subscription.how === 'once') subscription.ended = true;
        schedule.insideCallback();
      }),
    );

    const subscribe = (how) => (a, b) => {
      const [index, cancelOn, owner] = [b % 3, pick(scopes, a >> 1), pick(NAMES, b >> 1)];
      const event = how === 'onAny' ? [] : [pick(NAMES, a)];
      const stop = emitter[how](...event, listeners[index], { cancelOn, owner });
      subscriptions.push({
        how,
        event: event[0],
        index,
        cancelOn,
        owner,
        stop,
        ended: cancelOn?.gone,
      });
    };

    const steps = {
      on: subscribe('on'),
      once: subscribe('once'),
      onAny: subscribe('onAny'),
      emit(a, payload) {
        const event = pick(NAMES, a);
        emits.push({
          event,
          payload,
          audience: subscriptions.filter((each) => each.how === 'onAny' || each.event === event),
        });
        emitter.emit(event, payload);
        ensureEqual(
          emits.pop().audience.filter(({ ended }) => !ended).length,
          0,
          'skipped listeners',
        );
      },
      unsubscribe(a) {
        const chosen = pick(subscriptions, a);
        end((each) => each === chosen);
        chosen?.stop();
      },
      off(a, b) {
        end(({ event, index }) => event === pick(NAMES, a) && index === b % 3);
        emitter.off(pick(NAMES, a), listeners[b % 3]);
      },
      clear(a) {
        const owner = pick([undefined, ...NAMES], a);
        end((each) => !owner || each.owner === owner);
        emitter.clear(owner);
      },
      destroy(a) {
        end(({ cancelOn }) => cancelOn === scopes[a % 2]);
        Object.assign(scopes[a % 2], { gone: true }).$destroy();
      },
    };

    return {
      steps,
      check: () =>
        ensureEqual(
          NAMES.map(emitter.listenerCount),
          NAMES.map(
            (name) => subscriptions.filter(({ event, ended }) => event === name && !ended).length,
          ),
          'counts',
        ),
      finish: () => steps.clear(0),
    };
  });
});
