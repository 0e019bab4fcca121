const fs = require('node:fs');
const path = require('node:path');
const { launchBrowser } = require('../../tools/browser');
const { ROOT } = require('../../tools/run');
const { startSite } = require('./http-site');
const { createRoutes } = require('./old-app/routes');

/** Uses the app for a while. Returns the text of each screen, and the requests that were sent. */
async function walkThrough(browser, query) {
  const { routes, release } = createRoutes();
  const site = await startSite(routes);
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
  async function click(name, heading) {
    await page.getByText(name, { exact: true }).and(page.locator('a, button')).click();
    screens.push(await read(heading));
  }

  await page.goto(`${site.origin}/spec/e2e/old-app/${query}`);
  screens.push(await read('Dashboard'));
  await click('Tickets', 'page 1');
  await click('Other page', 'page 2');
  await click('Other page', 'page 1');
  await click('Proxy', 'Ticket Proxy');
  await page.getByLabel('Title').fill('Never saved');
  await click('Tickets', 'page 1');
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
  await page.close();
  site.close();
  const count = (isRead) => site.log.filter((line) => line.startsWith('GET') === isRead).length;
  return { errors, screens, search, reads: count(true), writes: count(false) };
}

describe('an old app on AngularJS 1.5, with one share block and no other change,', () => {
  let plain, shared;

  beforeAll(async () => {
    const browser = await launchBrowser();
    try {
      plain = await walkThrough(browser, '');
      shared = await walkThrough(browser, '?share');
    } finally {
      await browser.close();
    }
  }, 120000);

  it('shows the same screens', () => {
    expect(shared.screens).toEqual(plain.screens);
    expect(shared.screens.join()).toContain('Proxy is down open, Agent B');
  });

  it('logs nothing', () => expect(shared.errors).toEqual([]));

  it('no longer shows the results of an old search', () => {
    expect(plain.search).toContain('Printer');
    expect(shared.search).not.toContain('Printer');
    expect(shared.search).toContain('Phone');
  });

  it('sends the requests that the manual counts', () => {
    const manual = fs.readFileSync(path.join(ROOT, 'docs/performance.md'), 'utf8');
    const rowOf = (title) =>
      new RegExp(`^\\| ${title} +\\| (\\d+) +\\| (\\d+) `, 'm').exec(manual)?.slice(1).map(Number);
    expect([plain.reads, plain.writes]).toEqual(rowOf('Without the library'));
    expect([shared.reads, shared.writes]).toEqual(rowOf('With one `share` block'));
  });
});
