import fc from 'fast-check';
import { slowStorage, webStorage } from '../support/storages';
import { browser, closeAll, deliver, openTab, resetBrowser, useBrowser } from '../support/tabs';
import { byWeight, ensure, ensureEqual, expectToHold, pick } from './schedule';

/** Within one spec the memory of its apps is not freed, and each schedule starts several. */
const MOST_SCHEDULES = 4000;

const URLS = ['/a', '/b'];
const USERS = ['ann', 'bob'];
const WEIGHTS = {
  ask: 6,
  look: 3,
  answer: 9,
  fail: 1,
  write: 3,
  beginWrite: 2,
  logIn: 2,
  logOut: 1,
  reload: 3,
  hear: 3,
  disk: 9,
  settle: 2,
};

/**
 * Two tabs, one cookie and one storage. The server answers for the cookie that a request went out
 * with. A tab knows the user as of its start or its own login, so it can be wrong.
 */
function createWorld(isSlow) {
  const items = new Map();
  const versions = { '/a': 0, '/b': 0 };
  const sides = [];
  let cookie = 'ann';
  /** How often the cookie has changed. */
  let session = 0;

  function open(place) {
    const storage = isSlow ? slowStorage(items) : webStorage(items);
    const tab = openTab({ storage }, { user: cookie });
    const side = { tab, storage, channel: browser.channels.at(-1), views: [], news: [] };
    // What this page has no excuse for not knowing.
    sides[place] = Object.assign(side, { floor: { ...versions }, session, ownSession: session });
  }

  /** The server reads at once. Only its answer is late. */
  function serve() {
    sides.forEach(({ tab }) => {
      tab.digest();
      tab.requests.forEach((request) => {
        request.body ??= {
          url: request.url,
          owner: cookie,
          version: versions[request.url],
          session,
        };
      });
    });
  }

  function hear(side) {
    if (!side.channel.inbox.length) return;
    // That a key was swept is no news to a tab that has heard the invalidation.
    const isNews = side.channel.inbox[0].type !== 'swept';
    side.channel.receiveOne();
    if (isNews) side.news.shift()();
  }

  /** `learn(side)` holds for the sender now, and for the other when the message has come. */
  function announce(sender, learn) {
    learn(sender);
    sides.filter((side) => side !== sender).forEach((side) => side.news.push(() => learn(side)));
  }

  function settle() {
    for (const side of sides) while (side.channel.inbox.length) hear(side);
    sides.forEach(({ storage }) => storage.flush?.());
  }

  function changeUser(side, user) {
    const now = ++session;
    cookie = side.tab.user = user;
    side.ownSession = now;
    side.tab.$httpOnce.clear();
    announce(side, (each) => (each.session = Math.max(each.session, now)));
  }

  function checkRestored(side, { owner }) {
    ensureEqual(owner, side.tab.user, 'The owner of a restored answer');
  }

  function checkCurrent(side, data) {
    ensure(data.version >= side.floor[data.url], `An invalidated ${data.url} came back`);
    ensure(data.session >= side.session, 'An answer from before clear() came back');
  }

  const steps = {
    ask: ({ tab }, number) =>
      tab.$httpOnce(pick(URLS, number), { force: true }).catch(angular.noop),
    look(side, number) {
      side.views.push(side.tab.$query(pick(URLS, number)));
    },
    answer({ tab }, number) {
      const request = pick(tab.requests, number);
      request?.finish(200, JSON.stringify(request.body), 'Content-Type: application/json');
    },
    fail: ({ tab }, number) => pick(tab.requests, number)?.finish(pick([-1, 500, 404], number), ''),
    write(side, number) {
      const url = pick(URLS, number);
      const version = ++versions[url];
      side.tab.$httpOnce.invalidate(number < 6 ? url : new RegExp(url));
      announce(side, ({ floor }) => (floor[url] = Math.max(floor[url], version)));
    },
    beginWrite({ tab }, number) {
      tab.$mutation(() => tab.get('$q').defer().promise, { invalidates: pick(URLS, number) })();
    },
    logIn: (side, number) => changeUser(side, pick(USERS, number)),
    logOut: (side) => changeUser(side, null),
    reload(side) {
      // A page takes longer to load than a message or a removal does to land.
      settle();
      side.tab.close();
      open(sides.indexOf(side));
    },
    hear,
    disk({ storage }, number) {
      const call = pick(storage.waiting ?? [], number);
      if (call?.hasActed) call.reply();
      else call?.act();
    },
    settle,
  };

  function check() {
    sides.forEach((side) => {
      const { tab } = side;
      URLS.forEach((url) => {
        const data = tab.peek(url);
        if (!data) return;
        checkCurrent(side, data);
        // A caller without a `ttl` gets only what this page has asked for itself.
        if (!tab.$httpOnce.peek(url)) checkRestored(side, data);
      });
      side.views.forEach(({ value }) => {
        if (!value) return;
        ensure(value.session >= side.session, 'A view shows an answer from before clear()');
        if (side.ownSession === session) ensureEqual(value.owner, tab.user, 'The owner of a view');
      });
    });
  }

  /** Whoever comes next finds only their own answers, and only current ones. */
  function finish() {
    settle();
    deliver();
    USERS.forEach((user) => {
      const tab = openTab({ storage: webStorage(items) }, { user });
      URLS.forEach((url) => {
        const data = tab.peek(url);
        if (data)
          ensureEqual(data, { url, owner: user, version: versions[url], session }, 'Stored');
      });
    });
  }

  [0, 1].forEach(open);
  return {
    finish,
    perform({ name, place, number }) {
      browser.now += 1000;
      steps[name](sides[place], number);
      serve();
      check();
    },
  };
}

describe('$httpPersist in two tabs, with two users', () => {
  useBrowser();

  const step = fc.record({
    name: byWeight(WEIGHTS),
    place: fc.nat(1),
    number: fc.nat(11),
  });

  function play(isSlow, steps) {
    closeAll();
    resetBrowser();
    const world = createWorld(isSlow);
    steps.forEach(world.perform);
    world.finish();
    ensureEqual(closeAll(), [], 'Logged');
  }

  it("shows nobody another's answer, and brings back nothing invalidated", () => {
    const property = fc.property(
      fc.boolean(),
      fc.array(step, { maxLength: 60, size: 'max' }),
      play,
    );
    expectToHold(property, Math.min(SETTINGS.schedules, MOST_SCHEDULES));
  });
});
