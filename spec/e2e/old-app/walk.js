const fs = require('node:fs');
const express = require('express');
const { startSite } = require('../http-site');
const { createRoutes } = require('./routes');

const START = Date.UTC(2030, 0, 1);
/** How long the user looks at each screen. The page's clock stands still between clicks. */
const STEP_MS = 1500;

/** Scripts that add something to the app before it starts. */
exports.ADOPTIONS = {
  byHand: fs.readFileSync(require.resolve('./share'), 'utf8'),
  devtools: `
    document.write('<script src="/dist/q-utils-devtools.min.js"></script>');
    angular.module('desk').requires.push('qUtils.devtools');
    document.body.append(document.createElement('q-utils-devtools'));`,
  pasted: (code) => `
    angular.module('desk').requires.push('qUtils');
    angular.module('desk').config(function ($httpOnceProvider) { ${code} });`,
};

/**
 * Uses the app for a while. Returns the text of each screen, the requests that were sent, and the
 * page, which stays open. With `hasColleague`, somebody else changes a ticket on the way.
 */
exports.walkThrough = async function walkThrough(
  browser,
  { adoption = '', hasColleague = false, isCrossOrigin = false, login = 'ada' } = {},
) {
  const { routes, release, tickets } = createRoutes();
  const api = await startSite(routes);
  const settings = { login, apiOrigin: isCrossOrigin ? api.origin : '' };
  const scripts = express
    .Router()
    .get('/settings.js', (request, response) =>
      response.type('js').send(`var DESK = ${JSON.stringify(settings)};`),
    )
    .get('/adoption.js', (request, response) => response.type('js').send(adoption));
  const site = await startSite(isCrossOrigin ? scripts : scripts.use(routes));
  const page = await browser.newPage();
  const errors = [];
  const screens = [];
  page.on('console', (message) => errors.push(message.text()));

  async function read(heading) {
    await page.getByRole('heading', { name: heading }).waitFor();
    await page.evaluate(
      () => new Promise((resolve) => angular.getTestability(document.body).whenStable(resolve)),
    );
    return page.locator('body').innerText();
  }
  const letTimePass = () => page.clock.setFixedTime(START + screens.length * STEP_MS);
  async function click(name, heading) {
    await letTimePass();
    await page.getByText(name, { exact: true }).and(page.locator('a, button')).click();
    screens.push(await read(heading));
  }

  await letTimePass();
  await page.goto(`${site.origin}/spec/e2e/old-app/`);
  screens.push(await read('Dashboard'));
  await click('Tickets', 'page 1');
  await click('Other page', 'page 2');
  await click('Other page', 'page 1');
  await click('Proxy', 'Ticket Proxy');
  await page.getByLabel('Title').fill('Never saved');
  await click('Tickets', 'page 1');
  if (hasColleague) tickets.find(({ slug }) => slug === 'proxy').status = 'urgent';
  await click('Proxy', 'Ticket Proxy');
  await page.getByLabel('Title').fill('Proxy is down');
  await click('Save', 'page 1');
  await click('Laptop', 'Ticket Laptop');
  await click('Close', 'page 1');
  await click('Dashboard', 'Dashboard');
  await click('Export', 'Dashboard');
  await click('Search', 'Search');

  await page.getByLabel('Text').fill('P');
  const secondArrived = page.waitForEvent('requestfinished', (request) =>
    request.url().includes('q=Ph'),
  );
  await page.getByLabel('Text').fill('Ph');
  await secondArrived;
  release();
  const search = await read('Search');
  [api, site].forEach((each) => each.close());
  const { log } = isCrossOrigin ? api : site;
  const count = (methods) => log.filter((line) => methods.test(line)).length;
  return { page, errors, screens, search, reads: count(/^GET/), writes: count(/^(POST|PUT)/) };
};
