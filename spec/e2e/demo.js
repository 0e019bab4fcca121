const path = require('node:path');
const { launchBrowser } = require('../../tools/browser');
const { ROOT, runTool } = require('../../tools/run');
const { serve } = require('../../tools/serve');

const SUB_PATH = '/some/sub-path/';
const START = Date.UTC(2030, 0, 1);

let browser;
let server;
let openPages = [];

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
  const pages = openPages;
  openPages = [];
  for (const { page, complaints } of pages) {
    await page.close();
    expect(complaints).toEqual([]);
  }
});

/**
 * Opens the built demo on a clock that moves only by `pass(ms)`. The spec fails if the page writes
 * to the console, throws, or asks for anything outside its own folder.
 */
exports.openDemo = async function openDemo({
  url = server.origin + SUB_PATH,
  ...pageOptions
} = {}) {
  const page = await browser.newPage(pageOptions);
  const complaints = [];
  openPages.push({ page, complaints });
  page.on('console', (message) => complaints.push(message.text()));
  page.on('pageerror', (error) => complaints.push(error.message));
  page.on(
    'request',
    (request) =>
      /^data:/.test(request.url()) ||
      request.url().startsWith(url) ||
      complaints.push(request.url()),
  );
  await page.clock.install({ time: START });
  await page.clock.pauseAt(START + 3600000);
  await page.goto(url);

  const within = (selector) => {
    const root = page.locator(selector);
    return {
      root,
      click: (name) => root.getByRole('button', { name, exact: true }).click(),
      field: (label) => root.getByLabel(label, { exact: true }),
      text: async (part = '.example') =>
        (await root.locator(part).allInnerTexts()).join(' ').replace(/\s+/g, ' ').trim(),
    };
  };
  const network = within('.network');

  return {
    page,
    panel: (name) => within(`#${name}`),
    network,
    pass: (ms) => page.clock.runFor(ms),
    /** The timeline's rows for a path, oldest first. */
    async requests(prefix) {
      const rows = await network.root.locator('li').evaluateAll((items) =>
        items.map((item) => ({
          request: item.querySelector('.request').textContent,
          ms: parseInt(item.querySelector('.duration').textContent),
          status: item.querySelector('.status').textContent,
          left: item.querySelector('.bar').offsetLeft,
        })),
      );
      return rows.filter(({ request }) => request.includes(` ${prefix}`)).reverse();
    },
  };
};
