/* global app, localforage */
const { launchBrowser } = require('../../tools/browser');
const { startSite } = require('./persist-site');

const DAY = 24 * 60 * 60 * 1000;

/** How the page reads and edits each storage by itself, in one shape. */
function addDisk(kind) {
  window.disk = {
    keys: async () => (kind === 'local' ? Object.keys(localStorage) : localforage.keys()),
    store: () => (kind === 'local' ? localStorage : localforage),
    texts: async () =>
      Promise.all((await window.disk.keys()).map((key) => window.disk.store().getItem(key))),
  };
}

describe('$httpPersist in a browser', () => {
  let browser, site, context, crashes, kind;

  beforeAll(async () => {
    browser = await launchBrowser();
  }, 120000);

  afterAll(() => browser?.close());

  async function start(storageKind) {
    kind = storageKind;
    crashes = [];
    site = await startSite();
    context = await browser.newContext();
    context.setDefaultTimeout(20000);
    context.on('weberror', (failure) => crashes.push(failure.error().message));
    context.on('console', (message) => {
      if (!message.text().startsWith('Failed to load resource')) crashes.push(message.text());
    });
    await context.addInitScript(addDisk, kind);
    await context.request.post(`${site.origin}/session`, { data: { name: 'ann' } });
  }

  afterEach(async () => {
    await context.close();
    site.close();
    expect(crashes).toEqual([]);
  });

  async function openTab() {
    const tab = await context.newPage();
    await tab.goto(`${site.origin}/?storage=${kind}`);
    await isReady(tab);
    return tab;
  }

  /** Reads until the value is the expected one: storages and channels take a moment. */
  async function eventually(read, expected) {
    let actual;
    for (let tries = 0; tries < 1000; tries++) {
      actual = await read();
      if (JSON.stringify(actual) === JSON.stringify(expected)) break;
      await new Promise((resolve) => setTimeout(resolve, 20));
    }
    expect(actual).toEqual(expected);
  }

  const isReady = (tab) => tab.evaluate(() => app.ready.then(() => {}));
  const shows = (tab, text) => eventually(() => tab.textContent('p'), text);
  const fetchText = (tab, length) =>
    tab.evaluate((n) => app.$httpOnce(`/api/text/${n}`).then(() => {}), length);
  const storedData = async (tab) =>
    (await tab.evaluate(() => window.disk.texts())).map((text) => text?.split('\n')[1]).sort();
  const holds = (tab, ...data) =>
    eventually(() => storedData(tab), data.map((each) => JSON.stringify(each)).sort());
  const goOffline = () =>
    context.route('**/api/**', (route) => route.abort('internetdisconnected'));

  async function reloadOffline(tab) {
    await goOffline();
    await tab.reload();
    await isReady(tab);
    await eventually(() => tab.textContent('output'), '-1');
  }

  async function openWithNotes() {
    const tab = await openTab();
    await shows(tab, 'of ann');
    await holds(tab, ['of ann']);
    return tab;
  }

  const spec = (name, body) => it(name, body, 60000);

  for (const [storageKind, title] of [
    ['local', 'localStorage'],
    ['forage', 'localForage on IndexedDB'],
  ]) {
    describe(`with ${title}`, () => {
      beforeEach(() => start(storageKind));

      spec('shows the old answer after a reload, before the new one comes', async () => {
        const tab = await openWithNotes();
        if (kind === 'forage')
          expect(await tab.evaluate(() => localforage.driver())).toBe('asyncStorage');
        site.notes.ann.push('new');
        const held = new Promise((resolve) => context.route('**/api/notes', resolve));
        await tab.reload();
        await shows(tab, 'of ann');
        if (kind === 'local') expect(await tab.evaluate(() => app.firstValue)).toEqual(['of ann']);
        await (await held).continue();
        await shows(tab, 'of ann, new');
        await holds(tab, ['of ann', 'new']);
      });

      spec('starts offline, and keeps the answer through failed refreshes', async () => {
        const tab = await openWithNotes();
        site.status = 500;
        await tab.reload();
        await eventually(() => tab.textContent('output'), '500');
        await reloadOffline(tab);
        await shows(tab, 'of ann');
        await holds(tab, ['of ann']);
      });

      spec("keeps both tabs' answers", async () => {
        const [one, two] = [await openWithNotes(), await openWithNotes()];
        await fetchText(one, 1);
        await fetchText(two, 2);
        await fetchText(one, 3);
        await holds(two, ['of ann'], 'x', 'xx', 'xxx');
      });

      spec('shows a write in the other tab', async () => {
        const [one, two] = [await openWithNotes(), await openWithNotes()];
        await one.evaluate(() =>
          new BroadcastChannel('qUtils').postMessage({ type: 'below', urls: 1 }),
        );
        await one.evaluate(() => app.$http.post('/api/notes', { text: 'more' }).then(() => {}));
        await shows(two, 'of ann, more');
      });

      spec('tells the other tab of a write whose answer a reload cuts off', async () => {
        const [one, two] = [await openWithNotes(), await openWithNotes()];
        const applied = new Promise((resolve) =>
          one.route('**/api/notes', (route) =>
            route.request().method() === 'POST' ? resolve(route.fetch()) : route.abort(),
          ),
        );
        await one.evaluate(() => void app.$http.post('/api/notes', { text: 'more' }));
        await applied;
        await one.reload();
        await shows(two, 'of ann, more');
      });

      spec("writes nothing of the old user's back after a logout in the other tab", async () => {
        const [one, two] = [await openWithNotes(), await openWithNotes()];
        const held = new Promise((resolve) => two.route('**/api/text/1', resolve));
        const late = fetchText(two, 1);
        await held;
        await one.evaluate(() => app.logIn(null));
        await shows(two, '');
        await (await held).continue();
        await late;

        // This tab still takes itself for Ann, and the cookie is Bob's.
        await one.evaluate(() => app.logIn('bob'));
        await shows(one, 'of bob');
        await fetchText(two, 2);
        await fetchText(one, 3);
        await eventually(async () => (await storedData(one)).includes('"xxx"'), true);
        expect((await storedData(two)).filter((data) => data !== '["of bob"]')).toEqual(['"xxx"']);
      });

      spec("shows one user nothing of another's, though nobody logged out", async () => {
        const tab = await openWithNotes();
        await context.request.post(`${site.origin}/session`, { data: { name: 'bob' } });
        await reloadOffline(tab);
        expect(await tab.textContent('p')).toBe('');
      });

      for (const [what, from, to] of [
        ['cut short', /.{3}$/, ''],
        ['of a newer format', /"format":1/, '"format":2'],
      ]) {
        spec(`passes over an entry that is ${what}`, async () => {
          const tab = await openWithNotes();
          await tab.evaluate(
            async ([pattern, text]) => {
              const [key] = await window.disk.keys();
              const store = window.disk.store();
              await store.setItem(key, (await store.getItem(key)).replace(pattern, text));
            },
            [from, to],
          );
          await fetchText(tab, 1);
          await eventually(async () => (await storedData(tab)).length, 2);
          await reloadOffline(tab);
          expect(await tab.textContent('p')).toBe('');
          expect(await tab.evaluate(() => app.$httpOnce.peek('/api/text/1', { ttl: 6e5 }))).toBe(
            'x',
          );
        });
      }

      spec(
        'takes no answer for fresh after the clock was set back, and drops it in time',
        async () => {
          const tab = await openWithNotes();
          await context.clock.setSystemTime(Date.now() - DAY / 2);
          await reloadOffline(tab);
          await shows(tab, 'of ann');
          expect(
            await tab.evaluate((ttl) => app.$httpOnce.peek('/api/notes', { ttl }), DAY),
          ).toBeUndefined();
          await context.clock.setSystemTime(Date.now() - DAY * 2);
          await reloadOffline(tab);
          await holds(tab);
        },
      );
    });
  }

  spec('stores on after an answer that localStorage has no room for', async () => {
    await start('local');
    const tab = await openWithNotes();
    await fetchText(tab, 6e6);
    await fetchText(tab, 1);
    await holds(tab, ['of ann'], 'x');
    expect(await tab.evaluate(() => window.errors)).toEqual(['QuotaExceededError']);
  });

  Object.entries({
    'every method of localStorage': () =>
      ['length', 'key', 'getItem', 'setItem', 'removeItem'].map((name) => [
        Storage.prototype,
        name,
      ]),
    'localStorage itself': () => [[window, 'localStorage']],
  }).forEach(([what, listProperties]) =>
    spec(`works on when ${what} throws`, async () => {
      await start('local');
      await context.addInitScript(`(${listProperties})().forEach(([owner, name]) =>
        Object.defineProperty(owner, name, { get() { throw new DOMException('', 'SecurityError'); } }))`);
      const [one, two] = [await openTab(), await openTab()];
      await one.evaluate(() => app.$http.post('/api/notes', { text: 'more' }).then(() => {}));
      await shows(two, 'of ann, more');
      expect(await two.evaluate(() => [...new Set(window.errors)])).toEqual(['SecurityError']);
    }),
  );

  spec('finishes a removal from IndexedDB that a reload has cut off', async () => {
    await start('forage');
    const tab = await openWithNotes();
    await fetchText(tab, 1);
    await holds(tab, ['of ann'], 'x');
    await goOffline();
    await tab.evaluate(() => {
      localforage.removeItem = () => new Promise(() => {});
      app.$httpOnce.invalidate('/api/notes');
    });
    await reloadOffline(tab);
    await holds(tab, 'x');
    expect([await tab.textContent('p'), await tab.evaluate(() => localStorage.length)]).toEqual([
      '',
      0,
    ]);
  });

  spec('removes a slow write to IndexedDB that lands after clear()', async () => {
    await start('forage');
    const tab = await openWithNotes();
    await tab.evaluate(() => {
      const { setItem } = localforage;
      localforage.setItem = (...args) => {
        const opened = new Promise((resolve) => (window.letWriteThrough = resolve));
        return (window.written = opened.then(() => setItem.apply(localforage, args)));
      };
    });
    await fetchText(tab, 1);
    await tab.evaluate(() => app.logIn(null));
    await holds(tab);
    expect(await tab.evaluate(() => (window.letWriteThrough(), window.written))).toContain('"x"');
    await holds(tab);
  });
});
