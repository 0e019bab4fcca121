const { openDemo } = require('./demo');

const VISIT_MS = 6000;

describe('the demo’s unchanged app', () => {
  let demo, panel;
  const products = () => panel.text('[aria-label=Products]');
  const totals = () => panel.text('tfoot td');
  const useShare = (isOn) => panel.field('Use the share block').setChecked(isOn);

  beforeEach(async () => {
    demo = await openDemo();
    panel = demo.panel('unchanged-app');
    await panel.click('Play a visit');
    await demo.pass(VISIT_MS);
  });

  it('wastes requests, fails and shows stale results without share', async () => {
    expect(await panel.text('[aria-label=Stock]')).toContain('Could not be loaded');
    expect(await panel.text('[aria-label=Products]')).toContain('Stale results for “t”');
    expect(await panel.text('[aria-label=Orders]')).toBe('Orders placed: 2');
    expect(await totals()).toBe('23 –');
  });

  it('works with fewer requests under share, and shows the counts side by side', async () => {
    await useShare(true);
    await demo.pass(VISIT_MS);
    expect(await panel.text('old-screen')).toBe(
      'Shop Finch & Co Owner Alder Plan Team Customers Ash, Bay, Fern, Ivy, Rue Stock ✓ 128 items ' +
        'Product ✓ Results for “tea” Tea, Teapot Order tea Orders placed: 1',
    );
    expect(await panel.text('tbody tr')).toBe(
      'account 6 2 customers 10 2 stock 2 6 products 3 3 orders 2 1',
    );
    expect(await totals()).toBe('23 14');
    expect((await demo.requests('/shop/account')).slice(6).map(({ status }) => status)).toEqual([
      '200',
      'joined',
      'joined',
      '200',
      'joined',
      'joined',
    ]);
  });

  it('is as before when the switch goes off, even in the middle of a visit', async () => {
    await useShare(true);
    await demo.pass(2500);
    await useShare(false);
    await demo.pass(VISIT_MS);
    expect(await panel.text('[aria-label=Products]')).toContain('Stale results');
    expect(await totals()).toBe('23 8');
  });

  it('says what has failed when the network is gone', async () => {
    await demo.setNetwork({ Offline: true });
    await panel.click('Play a visit');
    await demo.pass(VISIT_MS);
    expect(await panel.text('old-screen')).toBe(
      'Shop Failed Owner Failed Plan Failed Customers Failed, Failed, Failed, Failed, Failed ' +
        'Stock ✕ Could not be loaded Product ✕ The search failed for “tea” Order tea ✕ The order failed',
    );
  });

  it('orders once for a real double click under share', async () => {
    await useShare(true);
    await demo.pass(VISIT_MS);
    await panel.doubleClick('Order tea');
    await demo.pass(500);
    expect(await panel.text('[aria-label=Orders]')).toBe('Orders placed: 2');
  });

  describe('under the devtools’ Findings', () => {
    const useTrial = (isOn) => demo.devtools.field('Try these rules until reload').setChecked(isOn);
    async function playVisit() {
      await panel.click('Play a visit');
      await demo.pass(VISIT_MS);
    }

    beforeEach(() => demo.devtools.showView('Findings'));

    it('has its waste and its race found, and mended by the trial', async () => {
      const findings = await demo.devtools.text('.findings :is(.kind, .url)');
      for (const finding of [
        'A request for each row GET /shop/customers/:id',
        'Race GET /shop/products',
        'Duplicate GET /shop/account',
        'Double write POST /shop/orders',
      ])
        expect(findings).toContain(finding);
      await useTrial(true);
      await playVisit();
      expect(await products()).toContain('✓ Results for “tea”');
      expect(await demo.devtools.text('.saved')).toBe('4 requests saved');
    });

    it('counts a visit under the trial apart, and the next one as before', async () => {
      await useTrial(true);
      await playVisit();
      expect(await panel.text('thead th')).toContain('With share Devtools’ trial');
      expect(await totals()).toBe('23 – 19');

      await useTrial(false);
      await panel.click('Open the screen');
      await demo.pass(500);
      expect(await totals()).toBe('32 – 19');
    });

    for (const isOn of [true, false]) {
      it(`shows the last search when the trial goes ${isOn ? 'on' : 'off'} during it`, async () => {
        await useTrial(!isOn);
        await panel.field('Product').fill('t');
        await demo.pass(100);
        await useTrial(isOn);
        await panel.field('Product').fill('tent');
        await demo.pass(2500);
        expect(await products()).toBe('✓ Results for “tent” Tent');
      });
    }

    it('shows the last search when the rules change after it was sent', async () => {
      await panel.field('Product').fill('t');
      await panel.field('Product').fill('to');
      await useTrial(true);
      await demo.pass(2500);
      expect(await products()).toBe('✓ Results for “to” Toaster, Towel');
    });
  });
});
