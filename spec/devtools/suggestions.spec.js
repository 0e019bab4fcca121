import { $http, $httpOnce, logged, tick } from '../support/app';
import { throwing } from '../support/helpers';
import { answer, asked } from '../support/live';
import {
  duplicate,
  fetchNow,
  found,
  openFindings,
  poll,
  race,
  repeat,
  start,
  suggested,
  visit,
} from './findings';
import { painted, useDevtools } from './panel';

describe('the devtools’ suggested code', () => {
  useDevtools();

  /** Whether a second request for the URL is served from the cache. */
  function isCached(url) {
    visit(url);
    return !visit(url);
  }

  it('is a call of share, with longer paths first', async () => {
    duplicate('/api/a');
    race('/api/a/search');
    repeat('/api/a/search');
    repeat('/api/a/7');
    expect(await openFindings().code()).toBe(
      [
        '$httpOnceProvider.share([',
        "  { url: '/api/a/search', ttl: 10000, inOrder: true },",
        '  { url: /^\\/api\\/a\\/\\d+\\/?(\\?|$)/, ttl: 10000 },',
        "  { url: '/api/a' },",
        ']);',
      ].join('\n'),
    );
  });

  describe('takes paths for one that differ in', () => {
    Object.entries({
      'a number': ['/a/1/b', '/a/22/b', '/a/:id/b'],
      'a UUID': [
        '/a/3f2b8c1e-9d4a-4e7b-8a6c-1b2d3e4f5a6b',
        '/a/c9e1d2f3-a4b5-4c6d-9e8f-7a6b5c4d3e2f',
        '/a/:id',
      ],
      'a code': ['/a/7', '/a/ORD-1042', '/a/:id'],
      'a slug': ['/posts/my-first-post/tags', '/posts/caf%C3%A9-au-lait/tags', '/posts/:id/tags'],
      'an id with a suffix': ['/v2/a/1.json', '/v2/a/2.json', '/v2/a/:id.json'],
      'an id on another origin': [
        'http://10.0.0.100:8080/1',
        'http://10.0.0.100:8080/2',
        'http://10.0.0.100:8080/:id',
      ],
    }).forEach(([what, [one, other, shown]]) =>
      it(what, async () => {
        [one, other].forEach(repeat);
        const panel = openFindings();
        expect(await panel.list()).toEqual([`Repeat GET ${shown} 2 times`]);
        await panel.apply();
        expect([one, other].filter(isCached)).toEqual([one, other]);
      }),
    );
  });

  it('takes no action or resource for a slug', async () => {
    ['/orders/next-number', '/api/get-all-users'].forEach(repeat);
    expect((await suggested()).map(({ url }) => url)).toEqual([
      '/orders/next-number',
      '/api/get-all-users',
    ]);
  });

  it('lets no cached response overtake a request for another id', async () => {
    repeat('/a/1');
    visit('/a/2');
    await openFindings().apply();
    visit('/a/1');
    const arrivals = [];
    for (const id of [2, 1]) $http.get(`/a/${id}`).then(() => arrivals.push(id));
    answer('/a/2', {});
    expect(arrivals).toEqual([2, 1]);
  });

  it('covers no path below that has no finding of its own', async () => {
    repeat('/orders');
    visit('/orders/next-number');
    await openFindings().apply();
    expect(isCached('/orders?page=2')).toBeTrue();
    expect(isCached('/orders/next-number')).toBeFalse();
  });

  it('covers no path that only looks a little like an id', async () => {
    repeat('/orders/ORD-1042');
    visit('/orders/top10');
    await openFindings().apply();
    expect(isCached('/orders/ORD-1043')).toBeTrue();
    expect(isCached('/orders/top10')).toBeFalse();
  });

  it('covers only the root for the root', async () => {
    repeat('/');
    await openFindings().apply();
    expect(isCached('/')).toBeTrue();
    expect(isCached('/a')).toBeFalse();
  });

  for (const url of [
    `/it's/"a"/\\b`,
    '/a\n\u2028b',
    '/</script><b>',
    '/a(b[c*+$^|{/1',
    "/${x}`/'/1",
    '/zoë/%E0%A4/1',
    'relative/a',
    'https://ada:hush@example.test/a;jsessionid=hush',
  ]) {
    it(`is valid for ${JSON.stringify(url)}, and matches it`, async () => {
      repeat(url);
      const panel = openFindings();
      expect(await panel.code()).toMatch(/^[\n -;=-~]+$/);
      await panel.apply();
      expect(isCached(url)).toBeTrue();
    });
  }

  it('is valid for any name of a cache buster', async () => {
    const busted = () => `/a?it's+%5C%0A=${Date.now()}`;
    [1, 2, 3].forEach(() => visit(busted()));
    await openFindings().apply();
    visit(busted());
    expect(visit(busted())).toBeFalse();
  });

  it('is copied by a button', async () => {
    const writeText = spyOn(navigator.clipboard, 'writeText').and.resolveTo();
    repeat('/a');
    const panel = openFindings();
    panel.click('Copy');
    expect(writeText).toHaveBeenCalledOnceWith(await panel.code());
    expect(await panel.texts('.trial button')).toEqual(['Copied']);
  });

  describe('beside the app’s own rules', () => {
    it('says where it goes', async () => {
      $httpOnce.share(true);
      repeat('/a');
      expect((await openFindings().texts('.suggestion p'))[0]).toContain('before the app’s own');
    });

    for (const rule of [{ skip: true }, { read: false }]) {
      it(`leaves alone what has ${JSON.stringify(rule)}`, async () => {
        $httpOnce.share({ url: '/a', ...rule });
        repeat('/a');
        poll('/a/status');
        expect(await found()).toEqual([]);
      });
    }

    it('has nothing left once it is applied', async () => {
      $httpOnce.share({ url: '/a', ttl: 100, inOrder: true, ignoreParams: ['_'] });
      race('/a');
      [1, 2, 3].forEach(() => visit(`/a?_=${Date.now()}`));
      expect(await found()).toEqual([]);
    });

    it('is made though one of them throws', async () => {
      $httpOnce.share({ url: throwing(new Error('A fault')) });
      repeat('/a');
      logged.length = 0;
      expect(await suggested()).toEqual([{ url: '/a', ttl: 10000 }]);
    });

    it('says why a rule did not join a duplicate', async () => {
      $httpOnce.share(true);
      duplicate('/a');
      expect(await openFindings().texts('.fix')).toEqual([jasmine.stringMatching(/one digest/)]);
      expect(await suggested()).toEqual([]);
    });
  });

  describe('on trial', () => {
    function tryRules() {
      repeat('/a');
      const panel = openFindings();
      panel.flipSwitch();
      return panel;
    }

    it('saves requests, and counts them', async () => {
      const panel = tryRules();
      expect(await panel.texts('.saved')).toEqual(['0 requests saved']);
      expect(isCached('/a')).toBeTrue();
      expect(await panel.texts('.saved')).toEqual(['1 request saved']);
    });

    it('is shown on the closed panel', async () => {
      const panel = tryRules();
      panel.click('Close');
      expect(await panel.texts('.badge')).toEqual(['trial']);
    });

    it('keeps the app’s own rules at work, and does not count what they save', async () => {
      $httpOnce.share({ url: '/own', ttl: 60000 });
      const panel = tryRules();
      expect(isCached('/own')).toBeTrue();
      expect(await panel.texts('.saved')).toEqual(['0 requests saved']);
    });

    it('gives the app its own rules back', () => {
      $httpOnce.share({ url: '/own', ttl: 60000 });
      tryRules().flipSwitch();
      expect(isCached('/a')).toBeFalse();
      expect(isCached('/own')).toBeTrue();
    });

    it('ends when the app sets newer rules', async () => {
      const panel = tryRules();
      $httpOnce.share({ url: '/new', ttl: 60000 });
      await painted();
      expect(panel.field('Try these rules until reload').checked).toBeFalse();
      panel.click('Clear findings');
      expect(isCached('/new')).toBeTrue();
    });

    it('ends when the findings are cleared', () => {
      tryRules().click('Clear findings');
      expect(isCached('/a')).toBeFalse();
    });

    it('takes in a new suggestion', async () => {
      tryRules();
      repeat('/b');
      await painted();
      expect(isCached('/b')).toBeTrue();
    });

    it('lets a repeat go that turns out to be a poll, with the panel closed', async () => {
      tryRules().click('Close');
      poll('/a');
      await painted();
      tick(2000);
      expect(fetchNow('/a')).toBeTrue();
    });

    it('takes no widgets that are served together for a poll', async () => {
      const panel = tryRules();
      visit('/a');
      tick(900);
      for (let count = 0; count < 6; count++) start('/a');
      asked().forEach((url) => answer(url, {}));
      expect(await panel.list()).toEqual(['Repeat GET /a 1 time']);
    });
  });
});
