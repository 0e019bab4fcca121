import { QueryClient, QueryObserver } from '@tanstack/query-core';
import { createApp, range } from './app.mjs';

const PEER = '@tanstack/query-core';

/** Two answers, parsed apart as a server's would be, that differ in one record. */
function twoAnswers(count) {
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

/** New answers in turn, each of which must reach all `viewers`. */
function newAnswers({ records, viewers, items }) {
  return () => {
    const { $httpOnce, $query, $rootScope } = createApp('qUtils.query');
    // Copies that nobody shows, so that neither side can tell an answer by its identity.
    const [ours, theirs] = [twoAnswers(records), twoAnswers(records)];
    $httpOnce.put('/persons', twoAnswers(records)[1]);
    const queries = range(viewers).map(() => $query('/persons', { ttl: Infinity }));
    const client = new QueryClient();
    client.setQueryData(['/persons'], twoAnswers(records)[1]);
    const observers = range(viewers).map(
      () => new QueryObserver(client, { queryKey: ['/persons'], staleTime: Infinity }),
    );
    observers.forEach((observer) => observer.subscribe(() => {}));
    const isTurn = (list, turn) => list[records >> 1].name === (turn % 2 ? 'odd' : 'even');
    // Nor can a comparison be remembered from one turn to the next.
    const fresh = (answers, turn) => answers[turn % 2].slice();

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
  'live: an answer of 10,000 records': {
    sides: newAnswers({ records: 10000, viewers: 1, items: 4 }),
    targets: { [PEER]: 3 },
  },
  'live: an answer to 1,000 queries': {
    sides: newAnswers({ records: 100, viewers: 1000, items: 4 }),
    targets: { [PEER]: 3 },
  },
  'live: an idle digest of 1,000 requests': { sides: idleDigest, targets: { 'deep watches': 1 } },
};
