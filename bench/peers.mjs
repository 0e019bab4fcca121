import { QueryClient } from '@tanstack/query-core';
import EventEmitter from 'eventemitter3';
import { createNanoEvents } from 'nanoevents';
import pMap from 'p-map';
import { createApp, inDigest, range, sum } from './app.mjs';

// Each side has a loop of its own, so that none is slowed by a call site shared with the others.

async function hit() {
  const { $q, $http, $httpOnce, $rootScope } = createApp();
  const records = range(100).map((id) => ({
    id,
    name: `Person ${id}`,
    email: `person${id}@example.com`,
    birthdate: '1990-01-01',
    active: id % 2 === 0,
  }));
  const url = URL.createObjectURL(
    new Blob([JSON.stringify(records)], { type: 'application/json' }),
  );
  $http.defaults.headers.common.Authorization = 'Bearer 0123456789abcdef';
  const client = new QueryClient();
  const query = {
    queryKey: [url],
    queryFn: () => fetch(url).then((response) => response.json()),
    staleTime: Infinity,
  };
  const settled = $q.when(records);
  await Promise.all([$httpOnce(url), $http.get(url, { cache: true }), client.fetchQuery(query)]);
  URL.revokeObjectURL(url);

  // Each call is made from the callback of the one before.
  const items = 1000;
  const expected = items * records.length;
  const side = (chain) => ({ items, expected, run: () => inDigest($rootScope, () => $q(chain)) });
  return {
    ours: side((done, _, seen = 0) => {
      const next = (data) =>
        (seen += data.length) < expected ? void $httpOnce(url).then(next) : done(seen);
      next([]);
    }),
    '$http with cache: true': side((done, _, seen = 0) => {
      const next = ({ data }) =>
        (seen += data.length) < expected
          ? void $http.get(url, { cache: true }).then(next)
          : done(seen);
      next({ data: [] });
    }),
    'then on a settled $q promise': side((done, _, seen = 0) => {
      const next = (data) =>
        (seen += data.length) < expected ? void settled.then(next) : done(seen);
      next([]);
    }),
    '@tanstack/query-core': {
      items,
      expected,
      async run() {
        let seen = 0;
        while (seen < expected) seen += (await client.fetchQuery(query)).length;
        return seen;
      },
    },
  };
}

const flatParams = (q, page) => ({ q, _page: page, _limit: 20 });
const nestedParams = (q, page) => ({
  filter: { q, status: ['open', 'new'] },
  page: { number: page, size: 20 },
});

/** Hits on some queries in turn. `sideOf(app)` returns the function that makes our call. */
function hitWithParams(sideOf, { queries = 50, shape = flatParams } = {}) {
  return async () => {
    const backend = (method, url, data, callback) => callback(200, range(100));
    const app = createApp(['$provide', ($provide) => void $provide.value('$httpBackend', backend)]);
    app.$http.defaults.headers.common.Authorization = 'Bearer 0123456789abcdef';
    const texts = range(queries).map((index) => `name ${index}`);
    const paramsOf = (index) => shape(texts[index % queries], 1 + (index % 5));
    const ask = sideOf(app);
    const client = new QueryClient();
    const queryFn = async () => range(100);
    const fetchQuery = (index) =>
      client.fetchQuery({ queryKey: ['/persons', paramsOf(index)], queryFn, staleTime: Infinity });
    await Promise.all(range(queries).flatMap((index) => [ask(paramsOf(index)), fetchQuery(index)]));
    const { misses } = app.$httpOnce.stats();

    const items = 1000;
    const expected = items * 100;
    const chain = (done, _, seen = 0, index = 0) => {
      const next = (data) =>
        (seen += data.length) < expected ? void ask(paramsOf(index++)).then(next) : done(seen);
      next([]);
    };
    return {
      ours: {
        items,
        expected,
        run: () =>
          inDigest(app.$rootScope, () => app.$q(chain)) + app.$httpOnce.stats().misses - misses,
      },
      '@tanstack/query-core': {
        items,
        expected,
        async run() {
          let seen = 0;
          for (let index = 0; index < items; index++) seen += (await fetchQuery(index)).length;
          return seen;
        },
      },
    };
  };
}

const withParams =
  ({ $httpOnce }) =>
  (params) =>
    $httpOnce('/persons', { params });

const againstFetchQuery = (target, sideOf, options) => ({
  sides: hitWithParams(sideOf, options),
  targets: { '@tanstack/query-core': target },
});

function map() {
  const { $q, $qUtils, $rootScope } = createApp();
  const numbers = range(20000);
  const task = (number) => $q.when(number);
  const tasks = numbers.map((number) => () => task(number));
  const side = (run) => ({
    items: numbers.length,
    expected: sum(numbers),
    run: async () => sum(await run()),
  });
  return {
    ours: side(() => inDigest($rootScope, () => $qUtils.map(numbers, task, { concurrency: 8 }))),
    'angular-q-limit': side(() => inDigest($rootScope, () => $q.allLimit(8, tasks))),
    '$q.all, no limit': side(() => inDigest($rootScope, () => $q.all(numbers.map(task)))),
    'p-map, on native promises': side(() =>
      pMap(numbers, (number) => Promise.resolve(number), { concurrency: 8 }),
    ),
  };
}

function emit() {
  const { $emitter, $rootScope } = createApp();
  const scopes = range(10).flatMap(() => {
    const parent = $rootScope.$new();
    return [parent, ...range(99).map(() => parent.$new())];
  });
  const [ours, three, nano] = [$emitter(), new EventEmitter(), createNanoEvents()];
  let heard = 0;
  for (const index of range(10)) {
    // Distinct functions, as in an app: copies of one closure would all be inlined as one.
    const listener = (parameters) =>
      new Function('add', `return (${parameters}) => add(payload); // ${index}`)(
        (payload) => (heard += payload),
      );
    [ours, three, nano].forEach((emitter) => emitter.on('change', listener('payload')));
    scopes[index * 100 + 50].$on('change', listener('event, payload'));
  }

  const side = (items, burst) => ({
    items,
    expected: items * 10,
    run() {
      heard = 0;
      burst(items);
      return heard;
    },
  });
  return {
    ours: side(20000, (count) => {
      while (count--) ours.emit('change', 1);
    }),
    '$rootScope.$broadcast': side(200, (count) => {
      while (count--) $rootScope.$broadcast('change', 1);
    }),
    eventemitter3: side(20000, (count) => {
      while (count--) three.emit('change', 1);
    }),
    nanoevents: side(20000, (count) => {
      while (count--) nano.emit('change', 1);
    }),
  };
}

/** Each race, and the least that a peer's time divided by ours should be. */
export const races = {
  '$httpOnce hit': {
    sides: hit,
    targets: {
      '$http with cache: true': 40,
      '@tanstack/query-core': 2,
      'then on a settled $q promise': 0.5,
    },
  },
  'hit with params': againstFetchQuery(1.5, withParams),
  'hit with an empty list in params': againstFetchQuery(1.5, withParams, {
    shape: (q, page) => ({ q, _page: page, tags: [] }),
  }),
  'hit with nested params': againstFetchQuery(1.5, withParams, { shape: nestedParams }),
  'hit over 900 queries': againstFetchQuery(1.5, withParams, { queries: 900 }),
  'hit over 900 nested queries': againstFetchQuery(1.5, withParams, {
    queries: 900,
    shape: nestedParams,
  }),
  'hit with a POST body': againstFetchQuery(
    1,
    ({ $httpOnce }) =>
      (data) =>
        $httpOnce('/persons/search', { method: 'POST', data }),
    { shape: nestedParams },
  ),
  'hit with params and a scope': againstFetchQuery(1.2, ({ $httpOnce, $rootScope }) => {
    const cancelOn = $rootScope.$new();
    return (params) => $httpOnce('/persons', { params, cancelOn });
  }),
  'hit with params, a header function and varyBy': againstFetchQuery(
    1.2,
    ({ $http, $httpOnce }) => {
      const session = { token: '0123456789abcdef', userId: 42 };
      $http.defaults.headers.common.Authorization = () => `Bearer ${session.token}`;
      $httpOnce.varyBy(() => session.userId);
      return (params) => $httpOnce('/persons', { params });
    },
  ),
  'hit of once': againstFetchQuery(2, ({ $qUtils }) => $qUtils.once(() => range(100))),
  map: { sides: map, targets: { 'angular-q-limit': 1.5, '$q.all, no limit': 1 } },
  emit: { sides: emit, targets: { '$rootScope.$broadcast': 100, eventemitter3: 1 } },
};
