const { launchBrowser } = require('../../tools/browser');
const { ADOPTIONS, walkThrough } = require('./old-app/walk');

describe('an old app on AngularJS 1.5, with one share block and no other change,', () => {
  let plain, shared;

  beforeAll(async () => {
    const browser = await launchBrowser();
    try {
      plain = await walkThrough(browser);
      shared = await walkThrough(browser, { adoption: ADOPTIONS.byHand });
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

  it('sends under a third of the GETs, and the same writes', () => {
    expect([plain.reads, plain.writes]).toEqual([78, 3]);
    expect([shared.reads, shared.writes]).toEqual([24, 3]);
  });
});

describe('the block that Findings writes for that app, used by another user on another origin,', () => {
  const ELSEWHERE = { login: 'grace', isCrossOrigin: true, hasColleague: true };
  const blocks = {};
  let plain;

  beforeAll(async () => {
    const browser = await launchBrowser();
    try {
      const { page } = await walkThrough(browser, {
        adoption: ADOPTIONS.devtools,
        hasColleague: true,
      });
      const readBlock = async () => ({
        code: await page.locator('.suggestion pre').textContent(),
        said: Number(/\d+/.exec(await page.locator('.total').textContent())[0]),
      });
      await page.getByRole('button', { name: 'qUtils devtools' }).click();
      await page.getByRole('tab', { name: 'Findings' }).click();
      blocks['as it first appears'] = await readBlock();
      await page.getByRole('button', { name: 'ada', exact: true }).first().click();
      for (const hasText of ['/account', '/labels', '/agents'])
        await page.locator('[data-kind=Repeat]', { hasText }).getByRole('checkbox').check();
      blocks['with a developer’s answers'] = await readBlock();

      plain = await walkThrough(browser, ELSEWHERE);
      for (const block of Object.values(blocks)) {
        const adoption = ADOPTIONS.pasted(block.code);
        block.walk = await walkThrough(browser, { ...ELSEWHERE, adoption });
      }
    } finally {
      await browser.close();
    }
  }, 180000);

  for (const when of ['as it first appears', 'with a developer’s answers']) {
    describe(when, () => {
      it('shows the same screens, and saves over no colleague’s change', () => {
        const { screens, writes } = blocks[when].walk;
        expect([screens, writes]).toEqual([plain.screens, plain.writes]);
        expect(screens.join()).toMatch(/grace.*Proxy is down urgent/s);
      });

      it('shows the results of the last search', () => {
        expect(plain.search).toContain('Printer');
        expect(blocks[when].walk.search).not.toContain('Printer');
        expect(blocks[when].walk.search).toContain('Phone');
      });

      it('saves what the panel said, within two requests', () => {
        const { said, walk } = blocks[when];
        expect(said).toBeGreaterThan(10);
        expect(Math.abs(plain.reads - walk.reads - said)).toBeLessThanOrEqual(2);
      });

      it('logs nothing', () => expect(blocks[when].walk.errors).toEqual([]));
    });
  }

  it('at first has no ttl, origin or wildcard', () => {
    expect(blocks['as it first appears'].code).not.toMatch(/ttl|127\.0|url:|\*/);
  });

  it('with the answers saves half of the GETs', () => {
    expect(blocks['with a developer’s answers'].walk.reads).toBeLessThanOrEqual(plain.reads / 2);
  });
});
