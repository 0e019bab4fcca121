const { launchBrowser } = require('../../tools/browser');
const { ROOT } = require('../../tools/run');
const { serve } = require('../../tools/serve');

const KEY = 'qUtils.mock:db:/api/';

const PAGE = `<!doctype html>
  <link rel="icon" href="data:," />
  <script src="/node_modules/angular/angular.min.js"></script>
  <script src="/node_modules/angular-mocks/angular-mocks.js"></script>
  <script src="/dist/q-utils.min.js"></script>
  <script src="/dist/q-utils-mock.min.js"></script>
  <script>
    const injector = angular.bootstrap(document, ['ngMockE2E', 'qUtils.mock']);
    const data = { posts: [{ id: 1 }], comments: [] };
    window.db = injector.get('$mockCrud').db(data, { baseUrl: '/api', storage: localStorage });
    window.$http = injector.get('$http');
  </script>`;

describe('$mockCrud.db on localStorage', () => {
  let browser, server, context, complaints;

  beforeAll(async () => {
    browser = await launchBrowser();
    server = await serve({ '/': ROOT });
  }, 120000);

  afterAll(async () => {
    await browser?.close();
    server?.close();
  });

  beforeEach(async () => {
    complaints = [];
    context = await browser.newContext();
    context.on('console', (message) => complaints.push(message.text()));
    context.on('weberror', (failure) => complaints.push(failure.error().message));
    await context.route('**/prototype', (route) =>
      route.fulfill({ contentType: 'text/html', body: PAGE }),
    );
  });

  afterEach(async () => {
    await context.close();
    expect(complaints).toEqual([]);
  });

  async function openTab() {
    const page = await context.newPage();
    await page.goto(`${server.origin}/prototype`);
    return page;
  }

  const all = (tab) => tab.evaluate(() => window.db.all());

  const send = (tab, method, url, data) =>
    tab.evaluate(
      async (config) => {
        const { status, data } = await window.$http(config).catch((failure) => failure);
        return { status, data };
      },
      { method, url, data },
    );

  /** The browser hands a change to its other processes a moment after the write. */
  async function passTurn(from, to) {
    const entry = await from.evaluate((key) => localStorage.getItem(key), KEY);
    await to.waitForFunction(([key, text]) => localStorage.getItem(key) === text, [KEY, entry], {
      polling: 5,
    });
  }

  it('survives a reload, with its next id, until reset()', async () => {
    const tab = await openTab();
    await send(tab, 'POST', '/api/posts', {});
    await send(tab, 'DELETE', '/api/posts/2');
    await send(tab, 'POST', '/api/posts/1/comments', { text: 'Zoë 😀' });
    await tab.reload();
    expect((await all(tab)).comments).toEqual([{ id: 1, postId: 1, text: 'Zoë 😀' }]);
    expect((await send(tab, 'POST', '/api/posts', {})).data).toEqual({ id: 3 });
    await tab.evaluate(() => window.db.reset());
    await tab.reload();
    expect(await all(tab)).toEqual({ posts: [{ id: 1 }], comments: [] });
  });

  it('loses nothing and gives no id twice when two tabs write in turn', async () => {
    const tabs = [await openTab(), await openTab()];
    const comments = Array.from({ length: 10 }, (_, turn) => ({ id: turn + 1, postId: 1, turn }));
    for (const { turn } of comments) {
      await send(tabs[turn % 2], 'POST', '/api/posts/1/comments', { turn });
      await passTurn(tabs[turn % 2], tabs[1 - (turn % 2)]);
    }
    for (const tab of tabs)
      expect((await send(tab, 'GET', '/api/comments')).data).toEqual(comments);
  });

  it("answers 507 at the browser's quota, and changes nothing", async () => {
    const tab = await openTab();
    expect(await send(tab, 'POST', '/api/posts', { text: 'x'.repeat(6e6) })).toEqual({
      status: 507,
      data: { error: jasmine.stringMatching(/^the storage is full.*quota/) },
    });
    expect((await send(tab, 'POST', '/api/posts', {})).data).toEqual({ id: 2 });
    await tab.reload();
    expect((await all(tab)).posts).toEqual([{ id: 1 }, { id: 2 }]);
  });
});
