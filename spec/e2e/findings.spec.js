/* global $http, $rootScope */
const express = require('express');
const { useDevtoolsPage } = require('./devtools-page');

jasmine.DEFAULT_TIMEOUT_INTERVAL = 120000;

/** What the server knows. Each visit starts with a new one. */
let site;

const createSite = () => ({
  articles: [1, 2, 3, 4].map((id) => ({
    id,
    title: `Article ${id}`,
    author: id === 3 ? 'montgomery44' : 'ada',
    likes: 0,
  })),
  unread: 0,
  /** By name, a function that sends a response that is held back. */
  held: {},
});

const api = express
  .Router()
  .get('/me', (request, response) => response.json({ name: 'Ada' }))
  .get('/articles', ({ query: { author, page } }, response) => {
    const matching = site.articles.filter((each) => !author || each.author === author);
    response.json({ results: matching.slice(2 * page - 2, 2 * page) });
  })
  .get('/articles/unread', (request, response) => response.json({ count: site.unread }))
  .get('/articles/events', ({ query }, response) => {
    site.held.events = (text) => response.json({ since: Number(query.since) + !!text, text });
  })
  .get('/articles/:id', ({ params }, response) => response.json(site.articles[params.id - 1]))
  .post('/articles/:id/likes', ({ params }, response) =>
    response.json(++site.articles[params.id - 1].likes),
  )
  .get('/search', ({ query: { q } }, response) => {
    site.held[q] = () => response.json({ for: q });
  });

const bodyWith = (code) => `
  <script src="/node_modules/angular-resource/angular-resource.min.js"></script>
  <script src="/spec/e2e/blog-app.js"></script>
  <script>angular.module('app').config(['$httpOnceProvider', ($httpOnceProvider) => { ${code} }]);</script>
  <blog ng-if="isStarted"></blog>
  <q-utils-devtools open></q-utils-devtools>`;

describe('the findings for an app with paging, filters, polls and a cache buster', () => {
  const openPage = useDevtoolsPage('angular', api);

  /** Uses the app as a reader would. `screens` has what it showed after each step. */
  async function visit(code = '') {
    site = createSite();
    const app = await openPage({ body: bodyWith(code) });
    const { page, received, until } = app;
    const screens = [];
    const turnOver = () => new Promise((resolve) => setImmediate(resolve));
    const arrivalOf = async (name) => {
      while (!site.held[name]) await turnOver();
    };

    async function settle() {
      // A cached response needs the clock, and only the long poll stays in flight.
      do await page.clock.runFor(0);
      while (await page.evaluate(() => $http.pendingRequests.length > 1));
    }

    async function step(pause, act) {
      await page.clock.runFor(pause);
      await settle();
      await act();
      await settle();
      screens.push((await page.locator('blog').innerText()).replace(/\s+/g, ' '));
    }

    async function release(name, text) {
      await arrivalOf(name);
      const send = site.held[name];
      const count = await page.evaluate(() => window.loaded.length);
      delete site.held[name];
      send(text);
      await until((before) => window.loaded.length > before, count);
    }

    const click = (name) => () => page.getByRole('button', { name, exact: true }).click();
    received.length = 0;
    await step(0, () => page.evaluate(() => $rootScope.$apply('isStarted = true')));
    await step(700, click('Page 2'));
    await step(1100, click('Article 3'));
    await step(400, click('Page 1'));
    await step(300, () => release('events'));
    await step(1300, click('Article 1'));
    await step(500, click('Page 2'));
    await step(900, click('Article 3'));
    await step(200, () => release('events'));
    await step(300, click('Like'));
    for (const author of ['christopher1', 'alexandria22', 'bartholomew3', 'montgomery44'])
      await step(600, click(`By ${author}`));
    await step(200, () => release('events', 'A new article'));
    await step(500, async () => {
      await page.getByLabel('Search').pressSequentially('ab');
      await release('ab');
      await release('a');
    });
    await step(0, () => (site.unread = 5));
    await step(2000, click('By anyone'));

    const sent = (path) => received.filter((url) => url.split('?')[0] === `/api/${path}`).length;
    const paths = ['me', 'articles', 'articles/3', 'articles/unread', 'articles/events'];
    return { ...app, screens, sent: Object.fromEntries(paths.map((path) => [path, sent(path)])) };
  }

  it('suggest code with which it shows the same with fewer requests, and wins its race', async () => {
    const before = await visit();
    await before.show('Findings');
    expect(await before.texts('.findings :is(.kind, .url)')).toEqual(
      [
        ['Cache buster', 'GET /api/articles'],
        ['Repeat', 'GET /api/articles'],
        ['Duplicate', 'GET /api/me'],
        ['Repeat', 'GET /api/articles/:id'],
        ['Race', 'GET /api/search'],
        ['Poll', 'GET /api/articles/events'],
        ['Poll', 'GET /api/articles/unread'],
      ].flat(),
    );
    for (const checkbox of await before.panel.locator('[data-kind=Repeat] .tick').all())
      await checkbox.check();
    const [code] = await before.texts('pre');
    expect(code.split('\n')).toEqual([
      '$httpOnceProvider.share([',
      "  { path: '/api/articles', ttl: 10000, ignoreParams: ['_'] }, // saves 2 of 9 requests",
      "  { path: ['/api/articles/events', '/api/articles/unread'], skip: true }, // a poll",
      "  { path: '/api/articles/:id', ttl: 10000, ignoreParams: ['_'] }, // saves 1 of 4 requests",
      "  { path: '/api/me', ignoreParams: ['_'] }, // saves 1 of 2 requests",
      "  { path: '/api/search', inOrder: true, ignoreParams: ['_'] }, // ends a race",
      ']);',
    ]);
    expect(await before.panel.innerHTML()).not.toContain('hush');
    expect(before.screens.at(-1)).toMatch(
      /Unread: 5\. News: A new article\..* Found: a Log out Ada/,
    );
    await before.page.close();

    const after = await visit(code);
    expect(after.screens).toEqual(
      before.screens.map((screen) => screen.replace('Found: a ', 'Found: ab ')),
    );
    expect(before.sent).toEqual(jasmine.objectContaining({ me: 2, articles: 9, 'articles/3': 3 }));
    expect(after.sent).toEqual({ ...before.sent, me: 1, articles: 7, 'articles/3': 2 });
    await after.show('Findings');
    expect(await after.texts('.kind')).toEqual([]);
  });
});
