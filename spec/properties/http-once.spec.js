import { $httpOnce, $q, $rootScope, tick } from '../support/app';
import { bootWithManualBackend } from '../support/backend';
import { withOnceDefaults } from '../support/modules';
import { CANCELED, ensureEqual, follow, itHoldsFor, pick } from './schedule';
import { StoreModel } from './store-model';

const URLS = ['/a', '/b', '/c'];
const BACKOFF = 10;
const OPTIONS = [
  undefined,
  undefined,
  { force: true },
  { ttl: 0 },
  { ttl: 20 },
  { retry: { retries: 1, minTimeout: BACKOFF } },
];

const plan = {
  weights: {
    call: 3,
    callAndMayLeave: 5,
    answer: 5,
    fail: 3,
    leave: 4,
    put: 1,
    invalidate: 1,
    clear: 1,
    tick: 2,
  },
  reentrant: ['call', 'callAndMayLeave', 'put', 'invalidate', 'clear'],
};

describe('random schedules', () => {
  itHoldsFor('$httpOnce follows its model', plan, (schedule, variant) => {
    const capacity = 1 + (variant % 3);
    const sent = bootWithManualBackend(withOnceDefaults({ capacity }));
    const model = new StoreModel(capacity);
    const callers = [];
    const requests = [];
    const backingOff = [];
    const stats = { hits: 0, misses: 0 };
    let serial = 0;

    const waitingFor = (flight) =>
      callers.filter((caller) => caller.flight === flight && !caller.expected);
    const open = () => requests.filter(({ state }) => state === 'open');
    const send = (flight) => requests.push({ flight, state: 'open' });

    function call(url, options, own, caller = {}) {
      let flight = !options?.force && model.use(url, options?.ttl ?? Infinity);
      stats[flight ? 'hits' : 'misses']++;
      if (!flight) send((flight = model.add({ key: url, retries: options?.retry ? 1 : 0 })));
      Object.assign(caller, { flight, expected: flight.at && { value: flight.value } });
      callers.push(caller);
      follow(caller, $httpOnce(url, own ? { ...options, ...own } : options), schedule);
    }

    function respond(request, status) {
      if (!request) return;
      const { flight } = request;
      const value = `answer ${++serial}`;
      request.state = 'answered';
      if (status !== 200 && flight.retries-- > 0) {
        backingOff.push(flight);
      } else {
        waitingFor(flight).forEach(
          (caller) => (caller.expected = status === 200 ? { value } : { reason: status }),
        );
        if (status === 200) model.keep(flight, value);
        else model.drop(flight);
      }
      sent()[requests.indexOf(request)].answer(value, status);
    }

    const steps = {
      call: (a, b) => call(pick(URLS, a), pick(OPTIONS, b)),
      callAndMayLeave(a, b) {
        const [cancelOn, timeout] = [$rootScope.$new(), $q.defer()];
        const caller = {
          exits: [
            [CANCELED, () => cancelOn.$destroy()],
            [{ reason: -1 }, timeout.resolve],
          ],
        };
        call(pick(URLS, a), pick(OPTIONS, b), { cancelOn, timeout: timeout.promise }, caller);
      },
      leave(a, b) {
        const caller = pick(
          callers.filter(({ exits, expected }) => exits && !expected),
          a,
        );
        if (!caller) return;
        const [outcome, leave] = pick(caller.exits, b);
        caller.expected = outcome;
        if (!waitingFor(caller.flight).length) {
          model.drop(caller.flight);
          open().forEach(
            (request) => request.flight === caller.flight && (request.state = 'aborted'),
          );
        }
        leave();
      },
      answer: (a) => respond(pick(open(), a), 200),
      fail: (a) => respond(pick(open(), a), 503),
      put(a) {
        const value = `put ${++serial}`;
        model.keep(model.add({ key: pick(URLS, a) }), value);
        $httpOnce.put(pick(URLS, a), value);
      },
      invalidate(a) {
        model.forget(({ key }) => key === pick(URLS, a));
        $httpOnce.invalidate(pick(URLS, a));
      },
      clear() {
        model.forget(() => true);
        $httpOnce.clear();
      },
      tick() {
        backingOff
          .splice(0)
          .filter((flight) => waitingFor(flight).length)
          .forEach(send);
        tick(BACKOFF);
      },
    };

    return {
      steps,
      check() {
        ensureEqual(
          sent().map(({ url, state }) => [url, state]),
          requests.map(({ flight, state }) => [flight.key, state]),
          'requests',
        );
        ensureEqual(
          callers.map(({ actual }) => actual),
          callers.map(({ expected }) => expected),
          'outcomes',
        );
        ensureEqual(
          URLS.map((url) => $httpOnce.peek(url)),
          URLS.map((url) => model.answers.find(({ key }) => key === url)?.value),
          'stored',
        );
        ensureEqual($httpOnce.stats(), { ...stats, size: model.answers.length }, 'stats');
      },
      finish() {
        steps.tick();
        open().forEach((request) => respond(request, 200));
        ensureEqual(callers.filter(({ actual }) => !actual).length, 0, 'unsettled callers');
      },
    };
  });
});
