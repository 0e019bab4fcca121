import { $http, $httpOnce, $mutation, $query, $rootScope, digest } from '../support/app';
import { bootWithManualBackend } from '../support/backend';
import { fire, pageListeners, pass } from '../support/live';
import { intercepting, invalidatingOnWrite } from '../support/modules';
import { ensure, ensureEqual, itHoldsFor, pick } from './schedule';

const PAGE = 2;
const IDS = [1, 2, 3, 4, 5];

const plan = {
  weights: {
    open: 4,
    write: 8,
    process: 6,
    answer: 16,
    fail: 4,
    invalidate: 1,
    editElsewhere: 5,
    change: 3,
    more: 2,
    refresh: 1,
    focus: 2,
    tick: 2,
    switchUser: 1,
    clear: 1,
    stop: 1,
  },
  reentrant: ['open', 'write', 'invalidate', 'switchUser', 'clear', 'stop'],
};

/** Each user has the same ids. A write sets a field of its own, so that each can be seen alone. */
class Server {
  records = new Map(['ann', 'bob'].map((owner) => [owner, IDS.map((id) => ({ id, owner }))]));

  read(user, url) {
    const { odd, page } = Object.fromEntries(new URL(url, location.href).searchParams);
    const list = this.records.get(user).filter(({ id }) => !odd || id % 2);
    return page ? list.slice((page - 1) * PAGE, page * PAGE) : list;
  }

  write(user, { id, field, kind }) {
    const list = this.records.get(user);
    const next = {
      patch: () => list.map((record) => (record.id === id ? { ...record, [field]: true } : record)),
      remove: () => list.filter((record) => record.id !== id),
      add: () => [...list, { id, owner: user }],
    };
    this.records.set(user, next[kind]());
  }
}

describe('random schedules', () => {
  let everything;
  afterEach(() => everything?.$destroy());

  itHoldsFor('live queries and writes follow a model server', plan, (schedule, variant) => {
    everything?.$destroy();
    let user = 'ann';
    const sent = bootWithManualBackend(
      'qUtils.query',
      intercepting({ request: (config) => ({ ...config, headers: { user } }) }),
      ...(variant % 2 ? [invalidatingOnWrite] : []),
    );
    $httpOnce.varyBy(() => user);
    const cancelOn = (everything = $rootScope.$new());
    const server = new Server();
    const listenersBefore = pageListeners();
    const views = [];
    const writes = [];
    let edits = 0;

    const SHOW = {
      patch: (show, { id, field }) => show.patch('/persons', { id, [field]: true }),
      remove: (show, { id }) => show.remove('/persons', id),
      add: (show, { id, owner }) =>
        show.update('/persons', (list) =>
          list.some((each) => each.id === id) ? list : [...list, { id, owner }],
        ),
    };
    const mutate = $mutation((write) => $http.post('/persons', { index: writes.indexOf(write) }), {
      concurrency: 1 + (variant % 3),
      optimistic: (write, show) => SHOW[write.kind](show, write),
    });

    const open = () => sent().filter(({ state }) => state === 'open');
    const writeOf = (request) => writes[JSON.parse(request.data).index];

    /** The server reads or writes at one moment, and its answer arrives at another. */
    function process(request) {
      if (!request || 'result' in request) return;
      if (request.method === 'GET')
        return void (request.result = server.read(request.headers.user, request.url));
      request.result = {};
      server.write(request.headers.user, writeOf(request));
    }

    function answer(request) {
      process(request);
      request?.answer(JSON.stringify(request.result));
    }

    // After a change of user, a write that is still running is no longer shown.
    const forgetWrites = () => writes.forEach((write) => (write.isShown = false));

    const steps = {
      open(a) {
        const view = { odd: a % 2 || undefined, isPaged: a % 3 === 0 };
        const request = () => ({
          url: '/persons',
          params: { odd: view.odd, page: view.isPaged ? 1 : undefined },
        });
        const options = {
          cancelOn,
          keepPrevious: a % 4 < 2,
          debounce: a % 5 ? 0 : 50,
          ttl: a % 2 ? 0 : 5000,
          interval: a === 7 ? 100 : undefined,
        };
        const next = ({ data }, count) => data.length === PAGE && { page: count + 1 };
        view.query = view.isPaged
          ? $query.pages(request, { ...options, next })
          : $query(request, options);
        views.push(view);
      },
      write(a, b) {
        const kind = pick(['patch', 'patch', 'remove', 'add'], b);
        const write = {
          kind,
          id: kind === 'add' ? 11 + 2 * writes.length : pick(IDS, a),
          field: `w${writes.length}`,
          owner: user,
          isShown: true,
        };
        writes.push(write);
        const end = (outcome) =>
          schedule.recording(() => ((write.outcome = outcome), schedule.insideCallback()));
        mutate(write).then(end('done'), end('failed'));
      },
      process: (a) => process(pick(open(), a)),
      answer: (a) => answer(pick(open(), a)),
      fail: (a) =>
        pick(
          open().filter((request) => request.method === 'GET' || !('result' in request)),
          a,
        )?.answer('', 500),
      invalidate: () => $httpOnce.invalidate('/persons'),
      editElsewhere(a) {
        server.write(user, { kind: 'patch', id: pick(IDS, a), field: `e${edits++}` });
        $httpOnce.invalidate('/persons');
      },
      change(a) {
        const view = pick(views, a);
        if (view) view.odd = view.odd ? undefined : 1;
      },
      more: (a) => pick(views, a)?.query.loadMore?.(),
      refresh: (a) => pick(views, a)?.query.refresh(),
      focus: () => fire('focus'),
      tick: () => pass(100),
      switchUser() {
        // A request that has not yet passed the interceptors would go out as the next user.
        if ($rootScope.$$phase) return;
        user = user === 'ann' ? 'bob' : 'ann';
        forgetWrites();
      },
      clear() {
        forgetWrites();
        $httpOnce.clear();
      },
      stop: (a) => views.splice(a % (views.length || 1), 1)[0]?.query.stop(),
    };

    function checkView({ query: { value }, isPaged }) {
      if (!value) return;
      const find = (id) => value.find((record) => record.id === id);
      ensure(
        value.every(({ owner }) => owner === user),
        "another user's data is shown",
      );
      ensureEqual(new Set(value.map(({ id }) => id)).size, value.length, 'distinct rows');
      writes.forEach(({ kind, id, field, owner, outcome, isShown }, index) => {
        const record = find(id);
        if (owner !== user) return;
        if (outcome === 'failed') {
          ensure(kind === 'add' ? !record : !record?.[field], `the failed write ${index} is shown`);
        } else if (isShown) {
          const holds = {
            patch: !record || record[field],
            remove: !record,
            add: record || isPaged,
          };
          ensure(holds[kind], `write ${index} has disappeared`);
        }
      });
    }

    function quieten() {
      digest();
      pass(50);
      while (open().length) answer(open()[0]);
    }

    return {
      steps,
      check() {
        views.forEach(checkView);
        sent()
          .filter(({ method }) => method === 'POST')
          .forEach((request) =>
            ensureEqual(request.headers.user, writeOf(request).owner, 'who a write went out as'),
          );
        ensureEqual(
          mutate.pending,
          writes.filter(({ outcome }) => !outcome).length,
          'pending writes',
        );
      },
      finish() {
        quieten();
        // Only what has failed, or was cleared, needs a nudge.
        views
          .filter(({ query }) => query.error || query.previous || !query.value)
          .forEach(({ query }) => query.refresh());
        quieten();
        views.forEach(({ query, odd, isPaged }) => {
          while (query.hasMore) (query.loadMore(), quieten());
          ensureEqual(query.pending, false, 'pending');
          const canonical = (list) => list.map((record) => Object.entries(record).sort());
          ensureEqual(
            canonical(query.value),
            canonical(server.read(user, `/persons?odd=${odd ?? ''}`)),
            isPaged ? 'pages' : 'a list',
          );
        });
        views.length = 0;
        cancelOn.$destroy();
        digest();
        ensureEqual(
          [$rootScope.$$watchers?.length ?? 0, pageListeners()],
          [0, listenersBefore],
          'watchers and listeners',
        );
      },
    };
  });
});
