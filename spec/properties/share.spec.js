// One schedule is played twice, on plain `$http` and under random rules, against a stateful server.
import fc from 'fast-check';
import {
  $http,
  $httpOnce,
  $q,
  abandon,
  digest,
  digests,
  tick,
  verifyAndClose,
} from '../support/app';
import { intercepting } from '../support/modules';
import { bootSharing, sent, withoutMockTimeout } from '../support/share';
import { byWeight, ensure, ensureEqual, expectToHold, pick } from './schedule';

const PATHS = ['/api/a', '/api/a', '/api/a', '/api/b', '/api/b', '/other'];
const WAITS = [10, 400, 1100, 5000];

const readRule = fc.record(
  {
    url: fc.constantFrom('/api', '/api/a', /other/),
    ttl: fc.constantFrom(0, 0, 0, 500, 3000, Infinity, Infinity),
    keepOnWrite: fc.boolean(),
    retry: fc.constantFrom(1, { retries: 2, minTimeout: 10, attemptTimeout: 2000 }),
    inOrder: fc.boolean(),
    latest: fc.boolean(),
    concurrency: fc.constantFrom(1, 2),
    batch: fc.constant({ url: (ids) => `/list?ids=${ids}`, maxSize: 2 }),
    ignoreParams: fc.constant(['_']),
    skip: fc.constantFrom(false, false, false, true),
  },
  { requiredKeys: ['ttl'] },
);

const rule = readRule.map((fields) => ({
  ...fields,
  ...(fields.batch && { path: '/api/:id' }),
  inOrder: fields.inOrder && !fields.latest,
}));

const EXCLUSIVE = { path: '/api/a', method: 'PUT', exclusive: true };

/** The rule that applies to a GET of this path. */
const ruleFor = (rules, path) =>
  (rules || []).find(
    ({ batch, method, url = '' }) =>
      !method && path.search(url) >= 0 && (!batch || path.startsWith('/api')),
  );

const step = fc.record({
  name: byWeight({
    read: 8,
    write: 3,
    serve: 4,
    respond: 7,
    fail: 2,
    change: 2,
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
  rules: fc
    .tuple(fc.array(rule, { minLength: 1, maxLength: 3 }), fc.subarray([EXCLUSIVE]))
    .map((lists) => lists.flat()),
  isMocked: fc.boolean(),
  interceptors: fc.shuffledSubarray(Object.keys(INTERCEPTORS)),
  // How the app tells users apart. The server goes by the token, or else by a cookie.
  login: fc.constantFrom('token', 'varyBy', 'clear'),
  sendsObjects: fc.boolean(),
  steps: fc.array(step, { maxLength: 60, size: 'max' }),
});

function play({ interceptors, isMocked, login, sendsObjects, steps }, rules) {
  const versions = Object.fromEntries(PATHS.map((path) => [path, 0]));
  /** For each path, the newest version whose write the app has seen end. */
  const written = { ...versions };
  const held = new Set();
  const calls = [];
  /** How many requests the outermost and the innermost interceptor have seen begin, and not end. */
  const unended = [0, 0];
  let user = 'ann';
  let seen = 0;
  // A caller who joins during a wait may get the failure from before it.
  const mayRetry = rules && rules.some(({ retry }) => retry);

  const counting = (end) => ({
    request: (config) => (unended[end]++, config),
    response: (response) => (unended[end]--, response),
    responseError: (failure) => (unended[end]--, $q.reject(failure)),
  });
  const signing = { request: (config) => ({ ...config, headers: { ...config.headers, user } }) };
  const all = [counting(0), ...interceptors.map((name) => INTERCEPTORS[name]()), counting(1)];
  const modules = [...(login === 'token' ? [signing] : []), ...all].map(intercepting);
  bootSharing(rules, ...modules, ...(isMocked ? [] : [withoutMockTimeout]));
  if (login === 'varyBy') $httpOnce.varyBy(() => user);
  const requests = sent();

  const noteCookies = () =>
    requests.slice(seen, (seen = requests.length)).forEach((each) => (each.cookie = user));
  const open = () => (noteCookies(), requests.filter(({ state }) => state === 'open'));

  /** The server handles a request at any moment between its start and its response. */
  function serve(request) {
    if (!request || request.body) return;
    const [path, ids] = request.url.split(/\?(?:ids=)?/);
    if (request.method === 'PUT') versions[path]++;
    const recordAt = (at) => ({
      id: at.split('/').pop(),
      path: at,
      version: versions[at],
      user: request.headers.user ?? request.cookie,
      edits: [],
      sent: request.data,
      index: requests.indexOf(request),
    });
    request.body =
      path === '/list' ? ids.split(',').map((id) => recordAt(`/api/${id}`)) : recordAt(path);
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
    const real = requests[data.index].url.startsWith('/list') ? null : 'yes';
    ensureEqual([status, headers('X-Real'), data.path], [200, real, path], 'the response');
    if (method === 'PUT') {
      ensureEqual(data.sent, call.body, 'the write that was sent');
      ensure(data.callsBefore > calls.indexOf(call), 'a write got the outcome of a finished one');
      ensure(data.index >= call.lastWrite, 'a write joined one from before another write');
    } else if (!call.rule?.ttl) {
      ensure(data.version >= call.version, `${path} is older than its caller's digest`);
    }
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
      body: method === 'PUT' ? `text ${b < 2}` : undefined,
      rule: method === 'GET' ? ruleFor(rules, path) : undefined,
    };
    calls.push(call);
    // This runs as the digest of the call begins.
    $q.when().then(() => {
      call.digest = digests;
      call.version = versions[path];
      call.lastWrite = requests.findLastIndex((request) => request.method === 'PUT');
    });
    $http({ method, url: path, data: call.body, timeout }).then(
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
    change: (a) => versions[pick(PATHS, a)]++,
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

  function checkConcurrency() {
    for (const each of (rules || []).filter(({ concurrency, skip }) => concurrency && !skip)) {
      const isOfRule = ({ method, url }) =>
        method === 'GET' &&
        ruleFor(rules, url.replace('/list?ids=', '/api/').split(/[?,]/)[0]) === each;
      ensure(open().filter(isOfRule).length <= each.concurrency, 'too many requests at once');
    }
  }

  /** Whether a later digest made a call under the same rule with `latest`, which may have been another request. */
  const maySupersede = (call) => (later) =>
    later.rule === call.rule &&
    later.digest > call.digest &&
    (later.path !== call.path || call.users.size > 1 || interceptors.includes('busting'));

  for (const each of steps) {
    actions[each.name](each.a, each.b);
    if (each.digests) digest();
    checkConcurrency();
  }
  for (let round = 0; round < 200 && (round < 1 || unended[0] + open().length > 0); round++) {
    digest();
    open().forEach((request) => respond(request));
    tick(1000);
  }

  for (const call of calls) {
    const { error, outcomes, timeout } = call;
    if (error) throw error;
    const mayStayPending = call.rule?.latest && !call.rule.skip && calls.some(maySupersede(call));
    if (mayStayPending && outcomes.length === 0) continue;
    ensureEqual(outcomes.length, 1, 'outcomes of a call');
    const mayTimeOut = timeout || rules.some?.(({ retry }) => retry?.attemptTimeout);
    ensure(outcomes[0] !== -1 || mayTimeOut, "a caller failed by another's timeout");
  }
  ensureEqual(unended, [0, 0], 'requests that an interceptor did not see end');
  ensureEqual($http.pendingRequests.length, 0, 'pending requests');
  verifyAndClose();
  return {
    requests: requests.map(({ method, url, headers, state }) => ({ method, url, headers, state })),
    outcomes: calls.map(({ outcomes }) => outcomes[0]),
  };
}

describe('share, against plain $http,', () => {
  const holds = (name, test, runs) =>
    it(name, () => expectToHold(fc.property(scenario, test).afterEach(abandon), runs));
  // Each of these plays its schedule twice.
  const comparesEqual = (name, test) => holds(name, test, Math.ceil(SETTINGS.schedules / 4));
  const writesOf = ({ requests }) => requests.filter(({ method }) => method === 'PUT').length;

  holds(
    "serves no old data, no other user's and no shared object, and ends each request once",
    (given) => {
      const shared = play(given, given.rules);
      const writes = given.steps.filter(({ name }) => name === 'write').length;
      if (!given.interceptors.includes('repeating') && !given.rules.includes(EXCLUSIVE))
        ensureEqual(writesOf(shared), writes, 'writes');
    },
  );

  comparesEqual('is the same in every request and outcome where its rules skip', (given) => {
    const skipping = given.rules.map((each) => ({ ...each, skip: true }));
    ensureEqual(play(given, skipping), play(given, false), 'the run');
  });

  comparesEqual(
    'has the same outcomes and no more requests on a network that responds at once',
    (given) => {
      const settle = Array(3).fill({ name: 'respond', a: 0, digests: true });
      const steps = given.steps
        .filter(({ name }) => ['read', 'write', 'wait', 'logIn'].includes(name))
        .flatMap((each) => [{ ...each, digests: true }, ...settle, { name: 'wait', a: 0 }]);
      const [shared, plain] = [given.rules, false].map((rules) => play({ ...given, steps }, rules));
      ensureEqual(shared.outcomes, plain.outcomes, 'outcomes');
      ensure(shared.requests.length <= plain.requests.length, 'more requests than plain $http');
    },
  );
});
