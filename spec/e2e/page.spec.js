const { spawn } = require('node:child_process');
const { once } = require('node:events');
const fs = require('node:fs');
const path = require('node:path');
const readline = require('node:readline');
const axe = require('axe-core');
const { ROOT } = require('../../tools/run');
const { openDemo } = require('./demo');

/** Brings every kind of result and failure onto the page. */
async function fillPage({ panel, pass, page }) {
  await panel('search').click('Type “mar” for me');
  await panel('retry').click('Fetch the report');
  await panel('poll').click('Open the status view');
  await panel('reference-data').click('Load colours');
  await panel('persons').click('GET /persons');
  await panel('shared-list').field('Item').fill('W'.repeat(200));
  await panel('shared-list').click('Add To List');
  await panel('shared-list').click('Add To List');
  await pass(3000);
  await page.locator('details').evaluate((details) => (details.open = true));
}

describe('the demo page', () => {
  for (const colorScheme of ['light', 'dark']) {
    for (const width of [375, 1280]) {
      it(`has no axe violation and no sideways scroll at ${width} px, ${colorScheme}`, async () => {
        const demo = await openDemo({ colorScheme, viewport: { width, height: 800 } });
        const { page, network } = demo;
        await fillPage(demo);
        if (width === 375) await network.click('Conditions');
        expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(
          width,
        );
        const { y, height } = await network.root.boundingBox();
        expect([y >= 0, Math.round(y + height)])
          .withContext('the network panel stays in view')
          .toEqual([true, 800]);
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

  it('works by keyboard, from the index to a panel', async () => {
    const { page, panel } = await openDemo();
    const press = async (...keys) => {
      for (const key of keys) await page.keyboard.press(key);
    };
    await press(...Array(8).fill('Tab'), 'Enter', 'Tab', 'a', 'Enter', 'b', 'Enter');
    await press('Tab', 'Tab', 'Enter', 'Tab', 'Space');
    expect(await panel('shared-list').text('ul, item-message')).toBe(
      'b has been removed successfully',
    );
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
    expect(blocks.filter((block) => block.split('\n').length > 5).length).toBe(9);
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
