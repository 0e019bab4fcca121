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

const respond = (callback) => callback(200, BODY, HEADERS, 'OK', 'complete');
const servicesOf = ({ get }) => ({ $http: get('$http'), $rootScope: get('$rootScope') });

/**
 * Makes a batch of GETs in one digest, and waits for them all. The backend takes no time, so only
 * the script's own work is compared. Without rules, the library is not loaded at all.
 */
function side({ rules, urls = URLS, config, isMiss, respondsAtOnce }) {
  const responses = [];
  const backend = (method, url, data, callback) =>
    respondsAtOnce ? respond(callback) : responses.push(callback);
  const modules = [['$provide', ($provide) => void $provide.value('$httpBackend', backend)]];
  const { $http, $httpOnce, $rootScope } = rules
    ? createApp(...modules)
    : servicesOf(angular.injector(['ng', ...modules], true));
  $httpOnce?.share(rules);
  $http.defaults.headers.common.Authorization = 'Bearer 0123456789abcdef';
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
    targets: { '$http with cache: true': 0.7 },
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
};
