// One schedule is played twice, on plain `$http` and under random rules, against a stateful server.
import fc from 'fast-check';
import { $http, $httpOnce, $q, abandon, digest, tick, verifyAndClose } from '../support/app';
import { intercepting } from '../support/modules';
import { bootSharing, sent } from '../support/share';
import { byWeight, ensure, ensureEqual, expectToHold, pick } from './schedule';

const PATHS = ['/api/a', '/api/a', '/api/a', '/api/b', '/api/b', '/other'];
const WAITS = [10, 400, 1100, 5000];

const rule = fc.record(
  {
    url: fc.constantFrom('/api', '/api/a', /other/),
    ttl: fc.constantFrom(0, 500, 3000, Infinity, Infinity),
    keepOnWrite: fc.boolean(),
    retry: fc.constantFrom(1, { retries: 2, minTimeout: 10, attemptTimeout: 2000 }),
    inOrder: fc.boolean(),
    ignoreParams: fc.constant(['_']),
    skip: fc.constantFrom(false, false, false, true),
  },
  { requiredKeys: ['ttl'] },
);

const step = fc.record({
  name: byWeight({
    read: 8,
    write: 3,
    serve: 4,
    respond: 7,
    fail: 2,
    cancel: 1,
    wait: 2,
    logIn: 1,
  }),
  a: fc.nat(11),
  b: fc.nat(11),
  digests: fc.boolean(),
});

const INTERCEPTORS = {
  copying: () => ({ request: (config) => ({ ...config, headers: { ...config.headers } }) }),
  waiting: () => ({ request: (config) => $q.when().then(() => config) }),
  busting(count = 0) {
    return { request: (config) => ({ ...config, params: { ...config.params, _: ++count } }) };
  },
  editing: () => ({ response: (response) => (response.data.edits.push('edited'), response) }),
  repeating: () => ({
    responseError: (failure) =>
      failure.status === 500 && !failure.config.isRepeat
        ? $http({ ...failure.config, isRepeat: true })
        : $q.reject(failure),
  }),
};

const scenario = fc.record({
  rules: fc.array(rule, { minLength: 1, maxLength: 3 }),
  interceptors: fc.shuffledSubarray(Object.keys(INTERCEPTORS)),
  // How the app tells users apart. The server goes by the token, or else by a cookie.
  login: fc.constantFrom('token', 'varyBy', 'clear'),
  sendsObjects: fc.boolean(),
  steps: fc.array(step, { maxLength: 60, size: 'max' }),
});

function play({ interceptors, login, sendsObjects, steps }, rules) {
  const versions = Object.fromEntries(PATHS.map((path) => [path, 0]));
  /** For each path, the newest version whose write the app has seen end. */
  const written = { ...versions };
  const held = new Set();
  const calls = [];
  const counts = { started: 0, ended: 0 };
  let user = 'ann';
  let seen = 0;
  // A caller who joins during a wait may get the failure from before it.
  const mayRetry = rules && rules.some(({ retry }) => retry);

  const counting = {
    request: (config) => (counts.started++, config),
    response: (response) => (counts.ended++, response),
    responseError: (failure) => (counts.ended++, $q.reject(failure)),
  };
  const signing = { request: (config) => ({ ...config, headers: { ...config.headers, user } }) };
  const all = [...interceptors.map((name) => INTERCEPTORS[name]()), counting];
  bootSharing(rules, ...[...(login === 'token' ? [signing] : []), ...all].map(intercepting));
  if (login === 'varyBy') $httpOnce.varyBy(() => user);
  const requests = sent();

  const noteCookies = () =>
    requests.slice(seen, (seen = requests.length)).forEach((each) => (each.cookie = user));
  const open = () => (noteCookies(), requests.filter(({ state }) => state === 'open'));

  /** The server handles a request at any moment between its start and its response. */
  function serve(request) {
    if (!request || request.body) return;
    const [path] = request.url.split('?');
    if (request.method === 'PUT') versions[path]++;
    const owner = request.headers.user ?? request.cookie;
    request.body = { path, version: versions[path], user: owner, edits: [] };
  }

  function respond(request, status = 200) {
    if (!request) return;
    serve(request);
    request.body.callsBefore = calls.length;
    request.answer(
      sendsObjects ? request.body : JSON.stringify(request.body),
      status,
      'X-Real: yes',
    );
  }

  function check(call, { data, headers, status }) {
    const { method, path } = call;
    ensureEqual([status, headers('X-Real'), data.path], [200, 'yes', path], 'the response');
    ensure(data.version >= call.written, `${path} is older than a finished write`);
    ensure(call.users.has(data.user), `${data.user}'s data reached another user`);
    ensure(!held.has(data) && !held.has(data.edits), 'two callers hold one object');
    ensure(!data.edits.includes('caller'), "a caller got another's edit");
    ensure(
      data.edits.length <= 1 + interceptors.includes('repeating'),
      "a caller got another's interceptors",
    );
    held.add(data).add(data.edits);
    data.edits.push('caller');
    if (method === 'PUT') written[path] = Math.max(written[path], data.version);
  }

  function start(method, a, b) {
    const canceler = $q.defer();
    const path = pick(PATHS, a);
    const timeout = [300, canceler.promise][b % 4];
    const call = {
      method,
      path,
      canceler,
      timeout,
      written: written[path],
      users: new Set([user]),
      outcomes: [],
    };
    calls.push(call);
    $http({ method, url: path, timeout }).then(
      (response) => {
        call.outcomes.push(200);
        try {
          check(call, response);
        } catch (error) {
          call.error = error;
        }
      },
      ({ data, status }) => {
        call.outcomes.push(status);
        if (data?.callsBefore <= calls.indexOf(call) && !mayRetry)
          call.error = new Error('a failure was cached');
      },
    );
  }

  const actions = {
    read: (a, b) => start('GET', a, b),
    write: (a, b) => start('PUT', a, b),
    serve: (a) => serve(pick(open(), a)),
    respond: (a) => respond(pick(open(), a)),
    fail: (a, b) => respond(pick(open(), a), pick([500, 404], b)),
    cancel: (a) => pick(calls, a)?.canceler.resolve(),
    wait: (a) => tick(pick(WAITS, a)),
    logIn() {
      noteCookies();
      user = user === 'ann' ? 'bob' : 'ann';
      // A call that has not ended may yet be sent, or repeated, as the new user.
      calls.forEach((call) => call.users.add(user));
      if (login === 'clear') $httpOnce.clear();
    },
  };

  for (const { name, a, b, digests } of steps) {
    actions[name](a, b);
    if (digests) digest();
  }
  const callsLeft = () => calls.filter(({ outcomes }) => outcomes.length === 0).length;
  for (let round = 0; round < 20 && (round < 1 || callsLeft() + open().length > 0); round++) {
    digest();
    open().forEach((request) => respond(request));
    tick(1000);
  }

  for (const { error, outcomes, timeout } of calls) {
    if (error) throw error;
    ensureEqual(outcomes.length, 1, 'outcomes of a call');
    const mayTimeOut = timeout || rules.some?.(({ retry }) => retry?.attemptTimeout);
    ensure(outcomes[0] !== -1 || mayTimeOut, "a caller failed by another's timeout");
  }
  ensureEqual(counts.ended, counts.started, 'requests that an interceptor saw end');
  ensureEqual($http.pendingRequests.length, 0, 'pending requests');
  verifyAndClose();
  return {
    requests: requests.map(({ method, url, headers, state }) => ({ method, url, headers, state })),
    outcomes: calls.map(({ outcomes }) => outcomes[0]),
  };
}

describe('share, against plain $http,', () => {
  const holds = (name, test) =>
    it(name, () => expectToHold(fc.property(scenario, test).afterEach(abandon)));
  const writesOf = ({ requests }) => requests.filter(({ method }) => method === 'PUT').length;

  holds(
    "serves no old data, no other user's and no shared object, and ends each request once",
    (given) => {
      const shared = play(given, given.rules);
      const writes = given.steps.filter(({ name }) => name === 'write').length;
      if (!given.interceptors.includes('repeating'))
        ensureEqual(writesOf(shared), writes, 'writes');
    },
  );

  holds('is the same in every request and outcome where its rules skip', (given) => {
    const skipping = given.rules.map((each) => ({ ...each, skip: true }));
    ensureEqual(play(given, skipping), play(given, false), 'the run');
  });

  holds(
    'has the same outcomes and no more requests on a network that responds at once',
    (given) => {
      const settle = Array(3).fill({ name: 'respond', a: 0, digests: true });
      const steps = given.steps
        .filter(({ name }) => ['read', 'write', 'wait', 'logIn'].includes(name))
        .flatMap((each) => [{ ...each, digests: true }, ...settle]);
      const [shared, plain] = [given.rules, false].map((rules) => play({ ...given, steps }, rules));
      ensureEqual(shared.outcomes, plain.outcomes, 'outcomes');
      ensure(shared.requests.length <= plain.requests.length, 'more requests than plain $http');
    },
  );
});
