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

/** Two responses of flat records, parsed apart as a server's would be, that differ in one record. */
function twoFlatLists(count) {
  const records = range(count).map((id) => ({
    id,
    name: `Person ${id}`,
    email: `person${id}@example.com`,
    birthdate: '1990-01-01',
    active: id % 2 === 0,
  }));
  return ['even', 'odd'].map((name) =>
    JSON.parse(JSON.stringify(records.with(count >> 1, { ...records[count >> 1], name }))),
  );
}

/** The same two responses in turn, each of which must reach all queries. */
function flatResponses({ records, queryCount, items }) {
  return () => {
    const { $httpOnce, $query, $rootScope } = createApp('qUtils.query');
    // Copies that nobody shows, so that neither side can tell a response by its identity.
    const [ours, theirs] = [twoFlatLists(records), twoFlatLists(records)];
    $httpOnce.put('/persons', twoFlatLists(records)[1]);
    const queries = range(queryCount).map(() => $query('/persons', { ttl: Infinity }));
    const client = new QueryClient();
    client.setQueryData(['/persons'], twoFlatLists(records)[1]);
    const observers = range(queryCount).map(
      () => new QueryObserver(client, { queryKey: ['/persons'], staleTime: Infinity }),
    );
    observers.forEach((observer) => observer.subscribe(() => {}));
    const isTurn = (list, turn) => list[records >> 1].name === (turn % 2 ? 'odd' : 'even');
    // Nor can a comparison be remembered from one turn to the next.
    const fresh = (responses, turn) => responses[turn % 2].slice();

    return {
      ours: {
        items,
        expected: items,
        run() {
          let shown = 0;
          for (let turn = 0; turn < items; turn++) {
            $rootScope.$apply(() => $httpOnce.put('/persons', fresh(ours, turn)));
            shown += isTurn(queries.at(-1).value, turn);
          }
          return shown;
        },
      },
      [PEER]: {
        items,
        expected: items,
        run() {
          let shown = 0;
          for (let turn = 0; turn < items; turn++) {
            client.setQueryData(['/persons'], fresh(theirs, turn));
            shown += isTurn(observers.at(-1).getCurrentResult().data, turn);
          }
          return shown;
        },
      },
    };
  };
}

/** Socket messages that each merge one record, into 500 queries whose responses have not been searched yet. */
function mergeBurst() {
  const QUERIES = 500;
  const ROWS = 100;
  const side = (messages) => {
    const { $httpOnce, $query, $rootScope } = createApp('qUtils.query');
    const rowsOf = (list) =>
      range(ROWS).map((id) => ({
        id,
        slug: `${list}-${id}`,
        seen: false,
        author: { name: 'Ada' },
      }));
    const prepare = () =>
      $rootScope.$apply(() =>
        range(QUERIES).forEach((list) => $httpOnce.put(`/api/lists/${list}`, rowsOf(list))),
      );
    prepare();
    const queries = range(QUERIES).map((list) => $query(`/api/lists/${list}`, { ttl: Infinity }));
    const merge = (list) => (show) => show.merge('/api', { slug: `${list}-0` }, { seen: true });
    return {
      items: 1,
      expected: messages,
      prepare,
      run() {
        range(messages).forEach((list) => $rootScope.$apply(() => $query.commit(merge(list))));
        return queries.filter(({ value }) => value[0].seen).length;
      },
    };
  };
  return { ours: side(20), 'one message': side(1) };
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
    targets: { [PEER]: 2.5 },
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
    targets: { [PEER]: 1.5 },
  },
  'live: 10,000 flat records that are used again, one changed': {
    sides: flatResponses({ records: 10000, queryCount: 1, items: 4 }),
    targets: { [PEER]: 3 },
  },
  'live: 100 flat records that are used again, to 1,000 queries': {
    sides: flatResponses({ records: 100, queryCount: 1000, items: 4 }),
    targets: { [PEER]: 3 },
  },
  // With a pass over the responses for each message, the ratio would be 0.05.
  'live: a burst of 20 merges into 500 queries': {
    sides: mergeBurst,
    targets: { 'one message': 0.5 },
  },
  'live: an idle digest of 1,000 requests': { sides: idleDigest, targets: { 'deep watches': 1 } },
};
