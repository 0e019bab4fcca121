const path = require('node:path');
const { launchBrowser } = require('../../tools/browser');
const { ROOT, runTool } = require('../../tools/run');
const { serve } = require('../../tools/serve');

const SUB_PATH = '/some/sub-path/';
const START = Date.UTC(2030, 0, 1);

let browser;
let server;
const visits = [];

jasmine.DEFAULT_TIMEOUT_INTERVAL = 120000;

beforeAll(async () => {
  runTool('webpack/bin/webpack.js', ['--config', 'demo/webpack.config.js', '--mode', 'production']);
  browser = await launchBrowser();
  server = await serve({ [SUB_PATH]: path.join(ROOT, 'build/demo') });
});

afterAll(async () => {
  await browser?.close();
  server?.close();
});

afterEach(async () => {
  for (const { context, complaints } of visits.splice(0)) {
    await context.close();
    expect(complaints).toEqual([]);
  }
});

function driverOf(page) {
  const within = (selector) => {
    const root = page.locator(selector);
    const button = (name) => root.getByRole('button', { name, exact: true });
    return {
      root,
      button,
      click: (name) => button(name).click(),
      doubleClick: (name) => button(name).first().dblclick(),
      field: (label) => root.getByLabel(label, { exact: true }),
      text: async (part = '.example') =>
        (await root.locator(part).allInnerTexts()).join(' ').replace(/\s+/g, ' ').trim(),
    };
  };
  const devtools = within('q-utils-devtools');
  const showView = (name) => devtools.root.getByRole('tab', { name }).click();

  return {
    page,
    panel: (name) => within(`#${name}`),
    devtools: { ...devtools, showView },
    /** All tabs of a visit have the same clock. */
    pass: (ms) => page.clock.runFor(ms),
    /** Sets controls of the devtools' Network view, by label. */
    async setNetwork(conditions) {
      await showView('Network');
      for (const [label, value] of Object.entries(conditions)) {
        const field = devtools.field(label);
        await (typeof value === 'boolean' ? field.setChecked(value) : field.fill(String(value)));
      }
      await showView('Requests');
      // The page follows in a digest, which a timer starts.
      await page.clock.runFor(1);
    },
    /** The timeline's rows for a path, oldest first. */
    async requests(prefix) {
      const rows = await devtools.root.locator('.requests li').evaluateAll((items) =>
        items.map((item) => ({
          request: item.querySelector('.url').textContent,
          ms: parseInt(item.querySelector('.duration').textContent),
          status: item.querySelector('.status').textContent,
          sharing: item.querySelector('.sharing').textContent,
          left: item.querySelector('.bar').offsetLeft,
        })),
      );
      return rows.filter(({ request }) => request.includes(` ${prefix}`)).reverse();
    },
    /** Follows a link that opens a tab, and gives the same helpers for that. */
    async openTab(linkName) {
      const [tab] = await Promise.all([
        page.context().waitForEvent('page'),
        page.getByRole('link', { name: linkName }).click(),
      ]);
      await tab.locator('#address-book').waitFor();
      return driverOf(tab);
    },
  };
}

/**
 * Opens the built demo, with an empty storage, on a clock that moves only by `pass(ms)`. The spec
 * fails if a tab writes to the console, as each warning of the library does, or throws, or asks for
 * anything outside its own folder. Those are its `complaints`. `beforeLoad` runs in each page before its scripts.
 */
exports.openDemo = async function openDemo({
  url = server.origin + SUB_PATH,
  beforeLoad,
  ...contextOptions
} = {}) {
  const context = await browser.newContext(contextOptions);
  const complaints = [];
  visits.push({ context, complaints });
  context.on('console', (message) => complaints.push(message.text()));
  context.on('weberror', (failure) => complaints.push(failure.error().message));
  context.on(
    'request',
    (request) =>
      /^data:/.test(request.url()) ||
      request.url().startsWith(url) ||
      complaints.push(request.url()),
  );
  if (beforeLoad) await context.addInitScript(beforeLoad);
  const page = await context.newPage();
  await page.clock.install({ time: START });
  await page.clock.pauseAt(START + 3600000);
  await page.goto(url);
  return { ...driverOf(page), complaints };
};
