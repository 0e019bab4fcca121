import fc from 'fast-check';
import { config } from '../support/modules';
import { webStorage } from '../support/storages';
import { browser, closeAll, deliver, openTab, resetBrowser, useBrowser } from '../support/tabs';
import { byWeight, ensure, ensureEqual, expectToHold, pick } from './schedule';

const USERS = ['ann', 'bob'];
const IDS = [1, 2, 3, 4];
const PAGE = 2;
const LIST = '/api/persons';
const FEED = '/api/feed';
const URLS = [LIST, `${LIST}?odd=1`, `${LIST}/1`, `${LIST}/2`, FEED, `${LIST}?page=1`];
const KINDS = ['patch', 'patch', 'merge', 'merge', 'remove', 'add'];

const WEIGHTS = {
  open: 5,
  openTwin: 3,
  prefetch: 2,
  write: 8,
  processWrite: 4,
  answerWrite: 8,
  failWrite: 1,
  processReads: 3,
  answerReads: 8,
  answerAllReads: 4,
  push: 3,
  deliver: 4,
  refresh: 3,
  more: 2,
  switchUser: 1,
  stop: 1,
};

const recordOf = (owner, id) => ({ id, slug: `s${id}`, owner, name: 'first' });

/** Every change sets the same field, so that one that is applied out of order shows. */
class Server {
  records = new Map(USERS.map((user) => [user, IDS.map((id) => recordOf(user, id))]));

  read(user, url) {
    const { pathname, searchParams } = new URL(url, location.href);
    const { odd, page } = Object.fromEntries(searchParams);
    const list = this.records.get(user).filter(({ id }) => !odd || id % 2);
    if (pathname === FEED) return { posts: list.slice(0, 2).map((author) => ({ author })) };
    if (pathname !== LIST) return list.find(({ id }) => pathname === `${LIST}/${id}`);
    return page ? list.slice((page - 1) * PAGE, page * PAGE) : list;
  }

  /** Returns the record as it is now. */
  change(user, { kind, id, name }) {
    const list = this.records.get(user);
    const record = { ...recordOf(user, id), name };
    const others = { add: [...list, record], remove: list.filter((each) => each.id !== id) };
    this.records.set(user, others[kind] ?? list.map((each) => (each.id === id ? record : each)));
    return record;
  }
}

/** An append is not safe to repeat, so the optimistic one looks first. */
function showChange(show, kind, record, isOptimistic) {
  const { id, slug } = record;
  const append = (list) =>
    isOptimistic && list.some((each) => each.id === id) ? list : [...list, record];
  if (kind === 'patch') show.patch(LIST, record);
  else if (kind === 'merge') show.merge('/api', { slug }, record);
  else if (kind === 'remove') show.remove(LIST, id);
  else show.update(LIST, append);
}

/** Plays a schedule in two tabs, checks all that they end up with, and returns the number of GETs that it took. */
function play(variant, steps, withCommits) {
  resetBrowser();
  const server = new Server();
  const storage = webStorage();
  const modules =
    variant % 6 ? [config('$httpOnceProvider', (it) => it.invalidateOnWrite(false))] : [];
  const tabs = [0, 1].map(() => openTab({ storage }, { modules }));
  const views = [];
  const writes = [];
  let changeCount = 0;
  let readCount = 0;

  // The feed is a page of another list, so only a merge can say what becomes of it.
  const alsoChanged = ({ kind }) => (kind === 'merge' ? [] : [FEED]);
  const newChange = (a, b) => {
    const kind = pick(KINDS, b);
    const id = kind === 'add' ? 11 + 2 * changeCount : pick(IDS, a);
    return { kind, id, name: `change ${changeCount++}` };
  };

  for (const tab of tabs) {
    const options = (isOptimistic) => ({
      invalidates: alsoChanged,
      optimistic: (write, show) =>
        isOptimistic &&
        showChange(show, write.kind, { ...recordOf(write.owner, write.id), name: 'unsaved' }, true),
      commit: withCommits ? ({ data }, show, { kind }) => showChange(show, kind, data) : undefined,
    });
    const send = (write) => tab.$http.put(`${LIST}/${write.id}?write=${writes.indexOf(write)}`);
    const named = (write) => [...alsoChanged(write), write.kind === 'merge' ? '/api' : LIST];
    tab.mutations = [
      tab.$mutation(send, { ...options(true), queue: 'one' }),
      tab.$mutation(send, { ...options(true), key: ({ id }) => id }),
      tab.$mutation(send, { ...options(true), concurrency: 2 }),
      tab.$mutation(send, {
        ...options(false),
        queue: 'one',
        ...(!withCommits && { invalidates: named }),
      }),
    ];
  }

  const requests = () => tabs.flatMap((tab) => tab.requests);
  const openWrites = () => requests().filter(({ method }) => method !== 'GET');
  const readsOf = (a, b) =>
    pick(tabs, a).requests.filter(
      ({ method, url }) => method === 'GET' && url.replace(/page=\d+/, 'page=1') === pick(URLS, b),
    );

  /** The server reads or writes at one moment, and its response arrives at another. */
  function process(request) {
    if (!request || 'result' in request) return;
    const { method, url, user } = request;
    request.result =
      method === 'GET' ? server.read(user, url) : server.change(user, writes[url.split('=')[1]]);
  }

  function answer(request) {
    process(request);
    const status = request?.result ? 200 : 404;
    request?.finish(status, JSON.stringify(request.result), 'Content-Type: application/json');
    settle();
  }

  function settle() {
    for (const tab of tabs) {
      tab.digest();
      for (const request of tab.requests.filter(({ user }) => !user)) {
        request.user = tab.user;
        if (request.method === 'GET') readCount++;
      }
    }
  }

  const actions = {
    open(a, b) {
      const [tab, url] = [pick(tabs, a), pick(URLS, b)];
      const options = { ttl: 1e9, keepStale: a > 5 };
      const next = ({ data }, count) => data.length === PAGE && { page: count + 1 };
      const query = url.includes('page')
        ? tab.$query.pages({ url: LIST, params: { page: 1 } }, { ...options, next })
        : tab.$query(url, options);
      views.push({ tab, url, query });
    },
    /** A second view of what is shown, which may be out of step with the first. */
    openTwin(a, b) {
      const view = pick(views, b);
      if (view) actions.open(tabs.indexOf(view.tab) + (a & ~1), URLS.indexOf(view.url));
    },
    // Only an infinite list knows that a response is a page.
    prefetch: (a, b) =>
      pick(tabs, a)
        .$httpOnce(pick(URLS.slice(0, -1), b), { force: true })
        .catch(angular.noop),
    write(a, b, c) {
      const tab = pick(tabs, c % 3);
      const write = { ...newChange(a, b), owner: tab.user };
      writes.push(write);
      pick(tab.mutations, c >> 1)(write);
    },
    processWrite: (a) => process(pick(openWrites(), a)),
    answerWrite: (a) => answer(pick(openWrites(), a)),
    failWrite: (a) =>
      pick(
        openWrites().filter((each) => !('result' in each)),
        a,
      )?.finish(500),
    processReads: (a, b) => readsOf(a, b).forEach(process),
    answerReads: (a, b) => readsOf(a, b).forEach(answer),
    answerAllReads: () =>
      requests()
        .filter(({ method }) => method === 'GET')
        .forEach(answer),
    /** Somebody else makes a change, and a WebSocket tells each tab. */
    push(a, b, c) {
      const [user, change] = [pick(USERS, c % 3), newChange(a, b)];
      const record = server.change(user, change);
      for (const tab of tabs) {
        if (withCommits && tab.user === user)
          tab.$query.commit((show) => showChange(show, change.kind, record));
        else tab.$httpOnce.invalidate(change.kind === 'merge' ? '/api' : LIST);
        alsoChanged(change).forEach(tab.$httpOnce.invalidate);
      }
    },
    deliver,
    refresh: (a) => pick(views, a)?.query.refresh(),
    more(a) {
      // Whether there is a next page yet differs between the two runs.
      const { query } = pick(views, a) ?? {};
      if (!query?.loadMore) return;
      finishReads();
      query.loadMore();
    },
    switchUser(a) {
      const tab = pick(tabs, a);
      // Its commit would be dropped, and nothing else says what that write changes.
      if (tab.mutations.at(-1).pending) return;
      tab.user = USERS.find((user) => user !== tab.user);
    },
    stop: (a) => views.splice(a % (views.length || 1), 1)[0]?.query.stop(),
  };

  function finishReads() {
    for (let read; (read = requests().find(({ method }) => method === 'GET'));) answer(read);
  }

  function checkView({ tab, query: { value } }) {
    ensure(
      !JSON.stringify(value ?? '').includes(USERS.find((user) => user !== tab.user)),
      "another user's data is shown",
    );
    if (Array.isArray(value))
      ensureEqual(new Set(value.map(({ id }) => id)).size, value.length, 'distinct rows');
  }

  function checkCache(tab, what) {
    for (const url of URLS) {
      const cached = tab.peek(url);
      if (cached) ensureEqual(cached, server.read(tab.user, url), `${what} of ${url}`);
    }
  }

  for (const { name, a, b, c } of steps) {
    actions[name](a, b, c);
    settle();
    views.forEach(checkView);
  }
  do {
    deliver();
    settle();
    requests().forEach(answer);
  } while (requests().length || browser.channels.some(({ inbox }) => inbox.length));
  const counted = readCount;

  for (const { tab, url, query } of views) {
    while (query.hasMore) (query.loadMore(), settle(), finishReads());
    const expected = server.read(tab.user, query.loadMore ? LIST : url);
    if (expected) ensureEqual(query.value, expected, `the query of ${url}`);
  }
  tabs.forEach((tab) => checkCache(tab, 'the cached response'));
  USERS.forEach((user) => checkCache(openTab({ storage }, { user }), 'the persisted response'));
  ensureEqual(closeAll().map(String), [], 'what was logged');
  return counted;
}

describe('random schedules', () => {
  useBrowser();

  it("with commits end on the server's data, in fewer requests overall than without", () => {
    const step = fc.record({
      name: byWeight(WEIGHTS),
      a: fc.nat(11),
      b: fc.nat(11),
      c: fc.nat(11),
    });
    const steps = fc.array(step, { maxLength: 40, size: 'max' });
    const readCounts = { withCommits: 0, without: 0 };
    const property = fc.property(fc.nat(11), steps, (variant, schedule) => {
      readCounts.without += play(variant, schedule, false);
      readCounts.withCommits += play(variant, schedule, true);
    });
    expectToHold(property.afterEach(closeAll));
    // In a single schedule, a commit that is in doubt may cost a request more.
    expect(readCounts.withCommits).toBeLessThan(readCounts.without);
  });
});
