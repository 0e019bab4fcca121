import { createApp, range } from './app.mjs';

const BODY = JSON.stringify(
  range(20).map((id) => ({
    id,
    name: `Person ${id}`,
    email: `person${id}@example.com`,
    address: { city: 'Oslo', zip: null },
    tags: ['a', 'b'],
  })),
);
const HEADERS = 'Content-Type: application/json\nCache-Control: private, no-cache';
const CALLS = 1000;
const URLS = range(CALLS).map((id) => `/api/groups/${id}/persons`);

const RULES = [
  { url: '/api/status', skip: true },
  { url: '/api/search', inOrder: true },
  { url: '/api/countries', ttl: Infinity, keepOnWrite: true },
  { url: '/api', ttl: 1e9 },
];

/** An app's worth of rules, of each form that `path` has. Only the last can match `URLS`. */
const PATH_RULES = [
  ...range(33).flatMap((number) => [
    { path: `/api/things${number}` },
    { path: `/api/groups/:id/things${number}` },
    { path: `/api/files${number}/*` },
  ]),
  { path: '/api/groups/:id/persons' },
];

const respond = (callback) => callback(200, BODY, HEADERS, 'OK', 'complete');
const servicesOf = ({ get }) => ({ $http: get('$http'), $rootScope: get('$rootScope') });

/** Without rules, the library is not loaded at all. */
function appOn(backend, rules) {
  const provideBackend = ['$provide', ($provide) => void $provide.value('$httpBackend', backend)];
  const app = rules
    ? createApp(provideBackend)
    : servicesOf(angular.injector(['ng', provideBackend], true));
  app.$httpOnce?.share(rules);
  app.$http.defaults.headers.common.Authorization = 'Bearer 0123456789abcdef';
  return app;
}

/**
 * Makes a batch of GETs in one digest, and waits for them all. The backend takes no time, so only
 * the script's own work is compared.
 */
function side({ rules, urls = URLS, config, isMiss, respondsAtOnce }) {
  const responses = [];
  const backend = (method, url, data, callback) =>
    respondsAtOnce ? respond(callback) : responses.push(callback);
  const { $http, $httpOnce, $rootScope } = appOn(backend, rules);
  let isWarm = false;

  async function run() {
    let seen = 0;
    let left = CALLS;
    if (isMiss) $httpOnce?.clear();
    const done = new Promise((resolve) => {
      const count = ({ data }) => ((seen += data.length), --left || resolve());
      $rootScope.$apply(() =>
        range(CALLS).forEach((index) => $http.get(urls[index % urls.length], config).then(count)),
      );
    });
    const sent = responses.length;
    responses.splice(0).forEach(respond);
    await done;
    const expectedSent = isMiss ? CALLS : 0;
    if (isWarm && sent !== expectedSent) throw new Error(`${sent} requests, not ${expectedSent}`);
    isWarm = true;
    return seen;
  }
  return { items: CALLS, expected: CALLS * 20, run };
}

/** Makes GETs in one digest, and gives their data and how many requests reached the backend. */
function createFetcher(rules, bodyOf) {
  const waiting = [];
  const backend = (method, url, data, callback) => waiting.push({ url, callback });
  const { $http, $rootScope } = appOn(backend, rules);
  return async (urls) => {
    const all = [];
    let sent = 0;
    $rootScope.$apply(() =>
      urls.forEach((url) => $http.get(url).then(({ data }) => all.push(data))),
    );
    for (;;) {
      sent += waiting.length;
      for (const { url, callback } of waiting.splice(0)) callback(200, bodyOf(url), HEADERS, 'OK');
      if (all.length === urls.length) return { all, sent };
      await new Promise((resolve) => setTimeout(resolve));
    }
  };
}

const IDS_IN_BATCH = 50;
const BATCH_RULE = { path: '/api/users/:id', batch: { url: (ids) => `/api/users?ids=${ids}` } };

function usersAt(url) {
  const userOf = (id) => ({ id: Number(id), name: `Person ${id}` });
  const [, path, ids] = url.match(/^.*\/users(\/|\?ids=)(.*)/);
  return JSON.stringify(path === '/' ? userOf(ids) : ids.split(',').map(userOf));
}

const getsOfUsers = (rules, idsInRequest) => (size) => {
  const fetchAll = createFetcher(rules, usersAt);
  const urls = range(size).map((id) => `/api/users/${id}`);
  return async () => {
    const { all, sent } = await fetchAll(urls);
    if (sent !== size / idsInRequest) throw new Error(`${size} GETs made ${sent} requests`);
    return all.filter(({ id }, index) => id === index).length;
  };
};

const PERCENT_SIGNS = 200000;
const PERCENT_RULE = { path: '/api/files/:name', ttl: 1, ignoreParams: ['_'] };

/** Half of the signs are in the path and half in the query. Each URL is new, so no memo helps. */
const getOfPercentSigns = (rules) => (size) => {
  const fetchAll = createFetcher(rules, () => String(size));
  const half = '%'.repeat(size / 2);
  let serial = 0;
  return async () => Number((await fetchAll([`/api/files/${serial++}${half}?${half}=1`])).all[0]);
};

const percentSide = (rules) => ({
  items: 1,
  expected: PERCENT_SIGNS,
  run: getOfPercentSigns(rules)(PERCENT_SIGNS),
});

export const shareGrowth = [
  {
    sizes: [1000, 10000],
    workloads: {
      'batched GETs': getsOfUsers([BATCH_RULE], IDS_IN_BATCH),
      'the same GETs by plain $http, for reference': getsOfUsers(undefined, 1),
    },
  },
  {
    sizes: [PERCENT_SIGNS / 10, PERCENT_SIGNS],
    workloads: { 'percent signs in a URL, under a rule': getOfPercentSigns([PERCENT_RULE]) },
  },
];

const FEW = URLS.slice(0, 50);
const UNMATCHED = URLS.map((url) => url.replace('api', 'other'));

export const races = {
  'share hit of 20 records': {
    sides: () => ({
      ours: side({ rules: RULES, urls: FEW }),
      '$http with cache: true': side({ urls: FEW, config: { cache: true } }),
      // The least that a hit can cost, since `$http` looks for the XSRF cookie on its way to any backend.
      '$http on a backend that responds at once': side({ urls: FEW, respondsAtOnce: true }),
    }),
    targets: { '$http on a backend that responds at once': 0.75 },
  },
  'share miss': {
    sides: () => ({ ours: side({ rules: RULES, isMiss: true }), $http: side({ isMiss: true }) }),
    targets: { $http: 0.6 },
  },
  'share, a request that no rule matches': {
    sides: () => ({
      ours: side({ rules: RULES, urls: UNMATCHED, isMiss: true }),
      $http: side({ urls: UNMATCHED, isMiss: true }),
    }),
    targets: { $http: 0.75 },
  },
  'share, a request that none of 100 path rules matches': {
    sides: () => {
      const urls = URLS.map((url) => url.replace('persons', 'others'));
      return {
        ours: side({ rules: PATH_RULES, urls, isMiss: true }),
        $http: side({ urls, isMiss: true }),
      };
    },
    targets: { $http: 0.7 },
  },
  'share, a request that the last of 100 path rules matches': {
    sides: () => ({
      ours: side({ rules: PATH_RULES, isMiss: true }),
      $http: side({ isMiss: true }),
    }),
    targets: { $http: 0.7 },
  },
  'share, a URL with 200,000 percent signs': {
    sides: () => ({ ours: percentSide([PERCENT_RULE]), 'no rule': percentSide([]) }),
    targets: {},
  },
};
