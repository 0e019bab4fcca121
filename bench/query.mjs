import { QueryClient, QueryObserver } from '@tanstack/query-core';
import { createApp, range } from './app.mjs';

const PEER = '@tanstack/query-core';

/** The JSON of two responses that differ in the records that `isChanged` picks. */
function twoBodies(count, isChanged) {
  return ['even', 'odd'].map((turn) =>
    JSON.stringify(
      range(count).map((id) => ({
        id,
        name: isChanged(id) ? turn : `Person ${id}`,
        email: `person${id}@example.com`,
        active: id % 2 === 0,
        address: { street: `${id} High Street`, city: 'Oslo' },
        tags: ['staff', `team ${id % 7}`],
        manager: null,
      })),
    ),
  );
}

/**
 * Responses in turn, each parsed anew outside the timing. `show` gives one to the queries, and
 * `shown` is what the last of them has.
 */
function inTurn(bodies, { parse = JSON.parse, show, shown, render }) {
  let turn = 0;
  let response;
  show(parse(bodies[0]));
  return {
    items: 1,
    expected: true,
    prepare() {
      render?.();
      response = parse(bodies[++turn % 2]);
    },
    run() {
      show(response);
      return shown()[0].name === (turn % 2 ? 'odd' : 'even');
    },
  };
}

function newResponses({ records, queries = 1, isChanged = (id) => id === 0, asResources }) {
  return () => {
    const bodies = twoBodies(records, isChanged);
    const { $httpOnce, $query, $resource, $rootScope } = createApp('qUtils.query', 'ngResource');
    const Person = $resource('/persons/:id');
    $httpOnce.put('/persons', []);
    const live = range(queries).map(() => $query('/persons', { ttl: Infinity }));
    const client = new QueryClient();
    client.setQueryData(['/persons'], []);
    const observers = range(queries).map(
      () => new QueryObserver(client, { queryKey: ['/persons'], staleTime: Infinity }),
    );
    observers.forEach((observer) => observer.subscribe(() => {}));
    let rowCount = 0;

    return {
      ours: inTurn(bodies, {
        parse: asResources && ((body) => JSON.parse(body).map((record) => new Person(record))),
        show: (data) => $rootScope.$apply(() => $httpOnce.put('/persons', data)),
        shown: () => live.at(-1).value,
        // What `ng-repeat` does to its rows.
        render: () => live[0].value.forEach((row) => (row.$$hashKey ||= `object:${++rowCount}`)),
      }),
      [PEER]: inTurn(bodies, {
        show: (data) => client.setQueryData(['/persons'], data),
        shown: () => observers.at(-1).getCurrentResult().data,
      }),
    };
  };
}

function idleDigest() {
  const COUNT = 1000;
  const side = (watch) => {
    const app = createApp('qUtils.query');
    let reads = 0;
    range(COUNT).forEach((page) => {
      const request = () => (
        reads++,
        { url: '/persons', params: { q: 'a', _page: page, _limit: 20 } }
      );
      app.$httpOnce.put('/persons', [], request());
      watch(app, request);
    });
    app.$rootScope.$digest();
    return {
      items: 10,
      expected: 10 * COUNT,
      run() {
        reads = 0;
        range(10).forEach(() => app.$rootScope.$digest());
        return reads;
      },
    };
  };
  return {
    ours: side(({ $query }, request) => $query(request, { ttl: Infinity })),
    'deep watches': side(({ $rootScope }, request) => $rootScope.$watch(request, () => {}, true)),
  };
}

export const races = {
  'live: 5,000 records, one changed': {
    sides: newResponses({ records: 5000 }),
    targets: { [PEER]: 1.5 },
  },
  'live: 5,000 records, all changed': {
    sides: newResponses({ records: 5000, isChanged: () => true }),
    targets: { [PEER]: 1 },
  },
  'live: 5,000 $resource instances, one changed': {
    sides: newResponses({ records: 5000, asResources: true }),
    targets: { [PEER]: 1 },
  },
  'live: a response to 1,000 queries': {
    sides: newResponses({ records: 100, queries: 1000 }),
    targets: { [PEER]: 3 },
  },
  'live: an idle digest of 1,000 requests': { sides: idleDigest, targets: { 'deep watches': 1 } },
};
