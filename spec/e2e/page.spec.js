const { spawn } = require('node:child_process');
const { once } = require('node:events');
const fs = require('node:fs');
const path = require('node:path');
const readline = require('node:readline');
const axe = require('axe-core');
const { ROOT } = require('../../tools/run');
const { hasPluralizeLicence } = require('../support/licence');
const { openDemo } = require('./demo');

const COLUMNS_OF_CODE = 56;

/** Brings every kind of result and failure onto the page. */
async function fillPage({ panel, pass }) {
  await panel('unchanged-app').click('Play a visit');
  await pass(6000);
  await panel('search').click('Type “mar” for me');
  await panel('jobs').click('Queue six');
  await panel('jobs').click('Add urgent');
  await panel('retry').click('Fetch the report');
  await panel('poll').click('Open the status view');
  await panel('reference-data').click('Load colours');
  await panel('persons').click('GET /persons');
  await panel('shared-list').field('Item').fill('W'.repeat(200));
  await panel('shared-list').click('Add To List');
  await panel('shared-list').click('Add To List');
  await pass(500);

  const book = panel('address-book');
  await book.click('Alder Finch Mossbridge');
  await pass(500);
  for (const writesFail of [false, true]) {
    await book.field('Make writes fail').setChecked(writesFail);
    await book.click('Edit');
    await book.field('Name').fill('W'.repeat(200));
    await book.click('Save');
    await pass(1500);
  }
  await book.click('Edit');
  await book.field('Name').fill('');
  await book.click('Save');
}

describe('the demo page', () => {
  for (const colorScheme of ['light', 'dark']) {
    for (const width of [375, 1280]) {
      it(`has no axe violation and no sideways scroll at ${width} px, ${colorScheme}`, async () => {
        const demo = await openDemo({ colorScheme, viewport: { width, height: 800 } });
        const { page, devtools } = demo;
        await fillPage(demo);
        if (width === 375) await devtools.click('qUtils devtools');
        expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(
          width,
        );
        const { y, height } = await devtools.root.locator('.sheet').boundingBox();
        expect([y >= 0, Math.round(y + height)])
          .withContext('the devtools stay in view')
          .toEqual([true, width === 375 ? 794 : 788]);
        expect(await page.evaluate(() => getComputedStyle(document.body).backgroundColor)).toBe(
          colorScheme === 'dark' ? 'rgb(17, 20, 26)' : 'rgb(245, 246, 248)',
        );

        await page.clock.resume();
        await page.evaluate(axe.source);
        const { violations } = await page.evaluate(() => window.axe.run());
        expect(
          violations.map(({ id, nodes }) => `${id}: ${nodes.map(({ target }) => target)}`),
        ).toEqual([]);
      });
    }
  }

  for (const [width, height] of [
    [1000, 600],
    [1280, 790],
    [1920, 1080],
  ]) {
    it(`has the open devtools cover nothing at ${width} by ${height} px`, async () => {
      const { page } = await openDemo({ viewport: { width, height } });
      const sheet = await page.locator('q-utils-devtools .sheet').boundingBox();
      for (const part of ['header', 'main']) {
        const box = await page.locator(part).boundingBox();
        expect(box.x + box.width <= sheet.x || box.y + box.height <= sheet.y)
          .withContext(part)
          .toBeTrue();
      }
    });
  }

  it('shows no line of code that is too long for its column', async () => {
    const { page } = await openDemo();
    const lines = (await page.locator('pre').allTextContents()).flatMap((code) => code.split('\n'));
    expect(lines.filter((line) => line.length > COLUMNS_OF_CODE)).toEqual([]);
  });

  it('lists its panels in order, the address book, shared list and persons first', async () => {
    const { page } = await openDemo();
    const ids = await page
      .locator('.panel')
      .evaluateAll((panels) => panels.map(({ id }) => `#${id}`));
    expect(ids.slice(0, 3)).toEqual(['#address-book', '#shared-list', '#persons']);
    expect(
      await page.locator('nav a').evaluateAll((links) => links.map(({ hash }) => hash)),
    ).toEqual(ids);
  });

  it('carries the licence of pluralize, which it bundles', () => {
    expect(hasPluralizeLicence(path.join(ROOT, 'build/demo/demo.js'))).toBeTrue();
  });

  it('works by keyboard, from the index to a panel', async () => {
    const { page, panel } = await openDemo();
    const press = async (...keys) => {
      for (const key of keys) await page.keyboard.press(key);
    };
    await press('Tab', 'Tab', 'Enter', 'Tab', 'a', 'Enter', 'b', 'Enter');
    await press('Tab', 'Tab', 'Enter', 'Tab', 'Space');
    expect(await panel('shared-list').text('ul, item-message')).toBe(
      'b has been removed successfully',
    );
  });

  it('has a warning of the library among the complaints that fail a spec', async () => {
    const { page, complaints } = await openDemo();
    await Promise.all([
      page.waitForEvent('console'),
      page.evaluate(() => {
        const $qUtils = angular.element(document.body).injector().get('$qUtils');
        $qUtils.latest(() => 1, { debounse: 100 });
      }),
    ]);
    expect(complaints.splice(0)).toEqual([jasmine.stringMatching(/^\[\$qUtils:.*debounse/)]);
  });

  it('runs with strictDi, and shows lines that are in the source', async () => {
    const { page } = await openDemo();
    expect(
      await page.evaluate(() => angular.element(document.body).injector().strictDi),
    ).toBeTrue();
    const folder = path.join(ROOT, 'demo');
    const files = fs
      .readdirSync(folder, { recursive: true })
      .filter((file) => file.endsWith('.ts'));
    const source = files.map((file) => fs.readFileSync(path.join(folder, file), 'utf8')).join();
    const blocks = await page.locator('pre').allTextContents();
    expect(blocks.filter((block) => block.split('\n').length > 5).length).toBe(11);
    expect(
      blocks.flatMap((block) => block.split('\n')).filter((line) => !source.includes(line)),
    ).toEqual([]);
  });

  it('is served by the start script, at the address that it prints', async () => {
    const [, ...args] = require('../../package.json').scripts.start.split(' ');
    const server = spawn(process.execPath, ['node_modules/webpack/bin/webpack.js', ...args], {
      cwd: ROOT,
      env: { ...process.env, PORT: '0' },
      stdio: ['ignore', 'pipe', 'inherit'],
    });
    try {
      const [line] = await once(readline.createInterface(server.stdout), 'line');
      const { page, panel, pass } = await openDemo({
        url: /http:\/\/127\.0\.0\.1:\d+\//.exec(line)[0],
      });
      await pass(500);
      expect(await panel('once').text()).toContain('Requests sent: 1');
      await page.close();
    } finally {
      server.kill();
    }
  });
});
