const { openDemo } = require('./demo');

const VISIT_MS = 5500;

describe('the demo’s unchanged app', () => {
  let demo, panel;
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
    expect(await totals()).toBe('11 –');
  });

  it('works with fewer requests under share, and shows the counts side by side', async () => {
    await useShare(true);
    await demo.pass(VISIT_MS);
    expect(await panel.text('old-screen')).toBe(
      'Shop Finch & Co Owner Alder Plan Team Stock ✓ 128 items Product ✓ Results for “tea” Tea, Teapot',
    );
    expect(await panel.text('tbody tr')).toBe(
      '/shop/account 6 1 /shop/stock 2 3 /shop/products 3 3',
    );
    expect(await totals()).toBe('11 7');
    expect((await demo.requests('/shop/account')).slice(6).map(({ status }) => status)).toEqual([
      '200',
      'joined',
      'joined',
      'cached',
      'cached',
      'cached',
    ]);
  });

  it('is as before when the switch goes off, even in the middle of a visit', async () => {
    await useShare(true);
    await demo.pass(2500);
    await useShare(false);
    await demo.pass(VISIT_MS);
    expect(await panel.text('[aria-label=Products]')).toContain('Stale results');
    expect(await totals()).toBe('11 4');
  });

  it('says what has failed when the network is gone', async () => {
    await demo.setNetwork({ Offline: true });
    await panel.click('Play a visit');
    await demo.pass(VISIT_MS);
    expect(await panel.text('old-screen')).toBe(
      'Shop Failed Owner Failed Plan Failed Stock ✕ Could not be loaded Product',
    );
  });

  it('has its waste and its race found by the devtools, whose rules mend them', async () => {
    const { devtools } = demo;
    await devtools.showView('Findings');
    expect(await devtools.text('.findings :is(.kind, .url)')).toBe(
      'Race GET /shop/products Duplicate GET /shop/account Repeat GET /shop/account',
    );
    await devtools.field('Try these rules until reload').check();
    await panel.click('Play a visit');
    await demo.pass(VISIT_MS);
    expect(await panel.text('[aria-label=Products]')).toContain('✓ Results for “tea”');
    expect(await devtools.text('.saved')).toBe('5 requests saved');
  });
});
