/* global $http, $httpOnce, $httpPersist, $qUtils */
const { EventEmitter, once } = require('node:events');
const express = require('express');
const { launchBrowser } = require('../../tools/browser');
const { BARE_PAGE, startSite } = require('./http-site');

describe('share in a browser', () => {
  let browser, context, site, page, server, crashes;

  beforeAll(async () => (browser = await launchBrowser()), 120000);
  afterAll(() => browser?.close());

  const routes = express
    .Router()
    .get('/', (request, response) => response.send(BARE_PAGE))
    .get('/api/count', (request, response) =>
      response.set('X-Real', 'yes').json({ count: server.count }),
    )
    .post('/api/add', (request, response) => response.json(++server.count))
    .get('/api/flaky', (request, response) =>
      response.status(server.count++ ? 200 : 503).json('up'),
    )
    .get('/api/lasting', (request, response) =>
      response.set('Cache-Control', 'max-age=3600').json(server.count),
    )
    .get('/api/held/:name', ({ params }, response) => server.emit(params.name, response));

  async function openTab() {
    const tab = await context.newPage();
    tab.on('pageerror', (error) => crashes.push(error.message));
    await tab.goto(site.origin);
    await tab.evaluate(() => {
      $httpPersist();
      $httpOnce.share([
        { url: '/api/held', inOrder: true },
        { url: '/api', ttl: 60000, retry: { retries: 1, minTimeout: 1 } },
      ]);
    });
    return tab;
  }

  beforeEach(async () => {
    crashes = [];
    server = Object.assign(new EventEmitter(), { count: 0 });
    site = await startSite(routes);
    context = await browser.newContext();
    page = await openTab();
  });

  afterEach(async () => {
    await context.close();
    site.close();
    expect(crashes).toEqual([]);
  });

  const readCount = async () => (await $http.get('/api/count')).data.count;

  for (const responseType of ['', 'json', 'arraybuffer', 'blob']) {
    it(`sends one request of type "${responseType}", and gives each caller its own data`, async () => {
      const result = await page.evaluate(async (type) => {
        const get = () => $http.get('/api/count', { responseType: type });
        const responses = [...(await Promise.all([get(), get()])), await get()];
        const textOf = ({ data }) =>
          /buffer|blob/.test(type) ? new Blob([data]).text() : JSON.stringify(data);
        return {
          objects: new Set(responses.map(({ data }) => data)).size,
          texts: await Promise.all(responses.map(textOf)),
          headers: responses.map(({ headers }) => headers('X-Real')),
        };
      }, responseType);
      expect(result).toEqual({
        objects: 3,
        texts: Array(3).fill('{"count":0}'),
        headers: Array(3).fill('yes'),
      });
      expect(site.log).toEqual(['GET /api/count']);
    });
  }

  it('delivers a hit after the $timeout that its digest has started, as the network would', async () => {
    await page.evaluate(readCount);
    const order = await page.evaluate(async () => {
      const { get } = window.angular.element(document).injector();
      const seen = [];
      const hit = $http.get('/api/count').then(() => seen.push('hit'));
      const timer = get('$timeout')(() => seen.push('timer'));
      get('$rootScope').$digest();
      await Promise.all([hit, timer]);
      return seen;
    });
    expect(order).toEqual(['timer', 'hit']);
  });

  it('lets timers run during a long poll that is served from the cache', async () => {
    const rounds = await page.evaluate(async () => {
      await $http.get('/api/count');
      let count = 0;
      let isStopped = false;
      const poll = () => $http.get('/api/count').then(() => isStopped || (count++, poll()));
      setTimeout(() => (isStopped = true), 50);
      await poll();
      return count;
    });
    expect(rounds).toBeLessThan(1000);
    expect(site.log.length).toBe(1);
  });

  it("shows a tab its own write, and another tab's", async () => {
    const other = await openTab();
    await Promise.all([page, other].map((tab) => tab.evaluate(readCount)));
    await other.evaluate(() => {
      let messages = 0;
      const channel = new BroadcastChannel('qUtils');
      window.heard = new Promise(
        (resolve) => (channel.onmessage = () => ++messages === 2 && resolve()),
      );
    });
    await page.evaluate(async () => void (await $http.post('/api/add')));
    await other.evaluate(() => window.heard);
    expect(await page.evaluate(readCount)).toBe(1);
    expect(await other.evaluate(readCount)).toBe(1);
  });

  it("leaves the browser's cache in use after a ttl, and gets past it after a write", async () => {
    await page.evaluate(() => $httpOnce.share({ ttl: 1 }));
    const read = async () => {
      await new Promise((resolve) => setTimeout(resolve, 5));
      return (await $http.get('/api/lasting')).data;
    };
    for (let round = 0; round < 5; round++) await page.evaluate(read);
    expect(site.log).toEqual(['GET /api/lasting']);
    server.count++;
    await page.evaluate(() => $http.put('/api/lasting').catch(() => {}));
    expect(await page.evaluate(read)).toBe(1);
  });

  it('becomes stable for an end-to-end runner, though latest leaves a promise pending', async () => {
    const shown = await page.evaluate(async () => {
      const seen = [];
      $httpOnce.share({ path: '/api/count', latest: true });
      for (const q of ['old', 'new']) {
        $http.get(`/api/count?q=${q}`).then(() => seen.push(q));
        window.angular.element(document).injector().get('$rootScope').$digest();
      }
      await new Promise((resolve) => window.angular.getTestability(document).whenStable(resolve));
      return seen;
    });
    expect(shown).toEqual(['new']);
  });

  it('retries', async () => {
    expect(await page.evaluate(async () => (await $http.get('/api/flaky')).data)).toBe('up');
    expect(site.log.length).toBe(2);
  });

  it('delivers in order', async () => {
    const reached = Promise.all(['a', 'b'].map((name) => once(server, name)));
    const order = page.evaluate(async () => {
      const seen = [];
      await Promise.all(
        ['a', 'b'].map((name) => $http.get(`/api/held/${name}`).then(() => seen.push(name))),
      );
      return seen;
    });
    const [[first], [second]] = await reached;
    const arrived = page.waitForEvent('requestfinished');
    second.end();
    await arrived;
    first.end();
    expect(await order).toEqual(['a', 'b']);
  });

  it('closes the connection when the last caller has left, and tells an abort from a timeout', async () => {
    const reached = once(server, 'a');
    const failures = page.evaluate(() => {
      const controller = (window.controller = new AbortController());
      let wanted;
      const task = ({ canceled }) => (wanted = $http.get('/api/held/a', { timeout: canceled }));
      $qUtils.try(task, { cancelOn: controller.signal });
      const describe = (failure) => `${failure.xhrStatus} ${$qUtils.isAborted(failure)}`;
      return Promise.all(
        [wanted, $http.get('/api/held/a', { timeout: 20 })].map((each) => each.catch(describe)),
      );
    });
    const [response] = await reached;
    const closed = once(response, 'close');
    await page.evaluate(() => window.controller.abort());
    await closed;
    expect(await failures).toEqual(['abort true', 'timeout false']);
  });
});
