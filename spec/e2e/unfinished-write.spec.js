/* global $http, $httpPersist, $mutation, $query, query */
const express = require('express');
const { launchBrowser } = require('../../tools/browser');
const { BARE_PAGE, startSite } = require('./http-site');

describe('a tab that is reloaded during a slow write', () => {
  let browser;
  beforeAll(async () => (browser = await launchBrowser()), 120000);
  afterAll(() => browser?.close());

  it('shows the new row in the end, and so does another tab', async () => {
    const boat = { id: 1, name: 'Gull' };
    let onPatch;
    const patched = new Promise((resolve) => (onPatch = resolve));
    const site = await startSite(
      express
        .Router()
        .get('/', (request, response) => response.send(BARE_PAGE))
        .get('/api/boats', (request, response) => response.json([boat]))
        .patch('/api/boats/1', ({ body }) => onPatch(body)),
    );
    const context = await browser.newContext();
    const [writer, other] = [await context.newPage(), await context.newPage()];
    const start = (tab) =>
      tab.evaluate(() => {
        $httpPersist({ storage: localStorage, match: '/api', shared: true });
        window.query = $query('/api/boats', { ttl: 60000, refreshOnFocus: false });
      });
    const shows = (tab, name) =>
      tab.waitForFunction((wanted) => !query.pending && query.value?.[0].name === wanted, name, {
        polling: 50,
      });
    const persisted = () => writer.evaluate(() => Object.values(localStorage).join());

    try {
      for (const tab of [writer, other]) {
        await tab.goto(site.origin);
        await start(tab);
        await shows(tab, 'Gull');
      }
      await writer.evaluate(() => {
        const optimistic = (fields, show) => show.patch('/api/boats', fields);
        $mutation((fields) => $http.patch('/api/boats/1', fields), { optimistic })({
          id: 1,
          name: 'Tern',
        });
      });
      const fields = await patched;
      const refetched = other.waitForResponse('**/api/boats');
      await writer.reload();
      await start(writer);
      await Promise.all([refetched, shows(writer, 'Gull')]);
      expect(await persisted()).toContain('"outdated":true');

      Object.assign(boat, fields);
      await Promise.all([writer, other].map((tab) => shows(tab, 'Tern')));
      await writer.waitForFunction(
        () => /^(?![^]*outdated)[^]*Tern/.test(Object.values(localStorage)),
        null,
        { polling: 50 },
      );
      expect(await writer.evaluate(() => localStorage.length)).toBe(1);
    } finally {
      await context.close();
      site.close();
    }
  }, 60000);
});
