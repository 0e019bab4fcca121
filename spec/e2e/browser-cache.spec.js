/* global $http, $httpOnce, $query */
const express = require('express');
const { launchBrowser } = require('../../tools/browser');
const { BARE_PAGE, startSite } = require('./http-site');

const HEADERS = {
  'max-age': { 'Cache-Control': 'private, max-age=60' },
  Expires: { Expires: 'Fri, 01 Jan 2100 00:00:00 GMT' },
  'only Last-Modified': { 'Last-Modified': 'Wed, 01 Jan 2020 00:00:00 GMT' },
};

describe("in Chromium, the browser's cache", () => {
  let browser, site, page, state;

  beforeAll(async () => (browser = await launchBrowser()), 120000);
  afterAll(() => browser?.close());

  const routes = express
    .Router()
    .get('/', (request, response) => response.send(BARE_PAGE))
    .post('/login/:name', ({ params }, response) => response.cookie('user', params.name).end())
    .put('/api/note', ({ body }, response) => response.json((state.note = body.text)))
    .get('/api/note', async (request, response) => {
      const text = `${state.note} of ${/user=(\w+)/.exec(request.headers.cookie)?.[1]}`;
      await state.beforeResponse?.();
      // As from a server that compares dates, which are the same for all users.
      const isUnmodified = request.headers['if-modified-since'];
      response.set({ ...state.headers, 'Access-Control-Allow-Origin': '*' });
      if (isUnmodified) response.sendStatus(304);
      else response.json(text);
    });

  async function start(headers) {
    state = { note: 'old', headers };
    site = await startSite(routes);
    page = await browser.newPage();
    await page.goto(site.origin);
    await page.evaluate(async () => void (await $http.post('/login/ann')));
  }

  afterEach(async () => {
    await page.close();
    site.close();
  });

  const READS = {
    plain: async () => (await $http.get('/api/note')).data,
    $httpOnce: () => $httpOnce('/api/note'),
    $query: () => $query('/api/note').promise,
    share: async () => {
      if (!window.isSharing) $httpOnce.share({ url: '/api', ttl: 60000 });
      window.isSharing = true;
      return (await $http.get('/api/note')).data;
    },
  };
  const save = async () => {
    await $http.put('/api/note?save', { text: 'new' });
    $httpOnce.invalidate('/api/note');
  };
  const logIn = async () => {
    await $http.post('/login/bob');
    $httpOnce.clear();
  };

  for (const [name, headers] of Object.entries(HEADERS)) {
    for (const [way, read] of Object.entries(READS)) {
      const isPlain = way === 'plain';
      it(`${isPlain ? 'serves' : 'does not serve'} a ${way} refetch after ${name}`, async () => {
        await start(headers);
        expect(await page.evaluate(read)).toBe('old of ann');
        await page.evaluate(save);
        expect(await page.evaluate(read)).toBe(isPlain ? 'old of ann' : 'new of ann');
        await page.evaluate(logIn);
        expect(await page.evaluate(read)).toBe(isPlain ? 'old of ann' : 'new of bob');
      });
    }
  }

  it('does not serve a refetch with the response that was in flight before it', async () => {
    await start(HEADERS['max-age']);
    const reached = new Promise((resolve) => (state.beforeResponse = () => new Promise(resolve)));
    await page.evaluate(() => void $httpOnce('/api/note'));
    const release = await reached;
    state.beforeResponse = undefined;
    state.note = 'new';
    const isRequested = page.waitForRequest('**/api/note');
    const refetched = page.evaluate(() => $httpOnce('/api/note', { force: true }));
    await isRequested;
    release();
    expect(await refetched).toBe('new of ann');
  });

  it('serves a refetch from another origin, with a warning and no preflight', async () => {
    await start(HEADERS['max-age']);
    const api = await startSite(routes);
    const warned = page.waitForEvent('console');
    const refetch = (url) => $httpOnce(url, { force: true });
    await page.evaluate(refetch, `${api.origin}/api/note`);
    await page.evaluate(refetch, `${api.origin}/api/note`);
    api.close();
    expect((await warned).text()).toContain('[$qUtils:browsercache]');
    expect(api.log).toEqual(['GET /api/note']);
  });
});
