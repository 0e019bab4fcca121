const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { pathToFileURL } = require('node:url');
const { launchBrowser } = require('../../tools/browser');
const { examplesOf } = require('../../tools/examples');
const { ROOT } = require('../../tools/run');

const MANUAL = fs.readFileSync(path.join(ROOT, 'docs/quick-start.md'), 'utf8');
const [, HTML] = /```html\r?\n(.*?)```/s.exec(MANUAL);

/** A folder as the page's first command leaves it. */
function createFolder(suffix) {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'quick-start-'));
  const modules = path.join(folder, 'node_modules');
  fs.mkdirSync(modules);
  for (const name of ['angular', 'angular-mocks'])
    fs.symlinkSync(
      path.join(ROOT, 'node_modules', name + suffix),
      path.join(modules, name),
      'junction',
    );
  fs.symlinkSync(ROOT, path.join(modules, 'angularjs-q-utils'), 'junction');
  fs.writeFileSync(path.join(folder, 'index.html'), HTML);
  return folder;
}

describe("the quick start's page, opened as a file,", () => {
  let browser;
  beforeAll(async () => (browser = await launchBrowser()), 120000);
  afterAll(() => browser?.close());

  for (const [version, suffix] of [
    ['1.8', ''],
    ['1.5', '-1.5'],
  ]) {
    it(`searches, adds, removes and rolls back on AngularJS ${version}`, async () => {
      const folder = createFolder(suffix);
      const page = await browser.newPage();
      const errors = [];
      page.on('console', (message) => errors.push(message.text()));
      page.on('pageerror', (error) => errors.push(error.message));
      const todos = () => page.locator('li span').allTextContents();
      async function settledTodos() {
        await page.evaluate(
          () => new Promise((resolve) => angular.getTestability(document.body).whenStable(resolve)),
        );
        return todos();
      }

      try {
        await page.goto(pathToFileURL(path.join(folder, 'index.html')).href);
        expect(await settledTodos()).toEqual(['Buy milk', 'Call the bank']);

        await page.getByLabel('New todo').fill('Walk the dog');
        await page.getByText('Add').click();
        await page.getByText('Walk the dog').waitFor();
        await page.getByText('Done').first().click();
        expect(await todos()).toEqual(['Call the bank', 'Walk the dog']);
        await settledTodos();
        await page.getByLabel('Search').fill('dog');
        expect(await settledTodos()).toEqual(['Walk the dog']);

        await page.evaluate(`{
          const $httpDelay = angular.element(document.body).injector().get('$httpDelay');
          ${examplesOf(MANUAL)[0].code}
        }`);
        await page.getByText('Done').click();
        await page.getByText('That did not work.').waitFor();
        expect(await settledTodos()).toEqual(['Walk the dog']);
        expect(errors).toEqual([]);
      } finally {
        await page.close();
        fs.rmSync(folder, { recursive: true });
      }
    }, 60000);
  }
});
