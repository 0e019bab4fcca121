import { $httpOnce, $injector, logged, tick } from '../support/app';
import { throwing } from '../support/helpers';
import { answer, asked } from '../support/live';
import {
  click,
  duplicate,
  fetchNow,
  found,
  openFindings,
  poll,
  race,
  repeat,
  start,
  suggested,
  together,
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

  const withRepeats = () => openFindings().flip('Repeat');

  it('is a call of share, with the largest saving first and beside each rule', async () => {
    race('/api/search');
    duplicate('/api/a');
    duplicate('/api/b/7', [1, 1, 1, 1]);
    repeat('/api/c');
    const panel = await withRepeats();
    expect((await panel.code()).split('\n')).toEqual([
      '$httpOnceProvider.share([',
      "  { path: ['/api/b/:id', '/api/a'] }, // saves 4 of 6 requests",
      "  { path: '/api/c', ttl: 10000 }, // saves 1 of 2 requests",
      "  { path: '/api/search', inOrder: true }, // ends a race",
      ']);',
    ]);
    expect(await panel.texts('.total')).toEqual(['It would have saved 5 requests so far.']);
  });

  it('gives each race its own rule, so that no path waits for another', async () => {
    ['/a', '/b'].forEach(race);
    expect(await suggested()).toEqual(['/a', '/b'].map((path) => ({ path, inOrder: true })));
  });

  it('loses the rule of a finding that is unticked', async () => {
    duplicate('/a');
    race('/b');
    expect(await suggested('Race')).toEqual([{ path: '/a' }]);
  });

  it('keeps its rules when a letter is typed and erased', async () => {
    duplicate('/a');
    race('/a');
    const panel = openFindings();
    const before = await panel.rules();
    for (const [url, body] of [
      ['/a?q=x', []],
      ['/a', [1]],
    ]) {
      click();
      tick(500);
      fetchNow(url, body);
    }
    expect(before).toEqual([{ path: '/a', inOrder: true }]);
    expect(await panel.rules()).toEqual(before);
  });

  it('has no origin, so that it works on another', async () => {
    duplicate('http://localhost:3000/api/a');
    const panel = openFindings();
    expect(await panel.rules()).toEqual([{ path: '/api/a' }]);
    await panel.apply();
    expect(duplicate('https://api.example.test/api/a').length).toBe(1);
  });

  it('keeps a relative URL relative', async () => {
    duplicate('api/a/1');
    expect(await suggested()).toEqual([{ path: 'api/a/:id' }]);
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
      'random letters': ['/email/J2cKRXFI', '/email/x7GhTq2B', '/email/:id'],
      'an email address': ['/to/ada@example.test', '/to/bo%40example.test', '/to/:id'],
      'a slug': ['/posts/my-first-post/tags', '/posts/caf%C3%A9-au-lait/tags', '/posts/:id/tags'],
      'an id with a suffix': ['/v2/a/1.json', '/v2/a/2.json', '/v2/a/:id.json'],
      'an id on another origin': ['http://10.0.0.100:8080/1', 'http://10.0.0.100:8080/2', '/:id'],
    }).forEach(([what, [one, other, shown]]) =>
      it(what, async () => {
        [one, other].forEach(repeat);
        const panel = await withRepeats();
        expect(await panel.list()).toEqual([`Repeat GET ${shown} 2 times`]);
        await panel.apply();
        expect([one, other].filter(isCached)).toEqual([one, other]);
      }),
    );
  });

  it('takes no action or resource for an id', async () => {
    const paths = ['/api/get-all-users', '/oauth2Callback', '/orders/next-number'];
    paths.forEach((path) => duplicate(path));
    expect(await suggested()).toEqual([{ path: paths }]);
  });

  it('skips a seen path that a :name would match, before that rule', async () => {
    duplicate('/orders/7');
    visit('/orders/status');
    expect(await suggested()).toEqual([
      { path: '/orders/status', skip: true },
      { path: '/orders/:id' },
    ]);
  });

  describe('takes a word for an id', () => {
    const postTwice = (url) => together(Array(2).fill({ method: 'POST', url }));

    Object.entries({
      'the record': { slug: 'old-dogs', title: 'Old dogs' },
      'a wrapped record': { article: { slug: 'old-dogs' } },
    }).forEach(([what, body]) =>
      it(`if it is the name of ${what} that came`, async () => {
        duplicate('/articles/how-to-train');
        visit('/articles/old-dogs', body);
        visit('/articles/feed', { articles: [{ slug: 'feed' }], type: 'feed' });
        expect(await suggested()).toEqual([
          { path: '/articles/feed', skip: true },
          { path: '/articles/:id' },
        ]);
      }),
    );

    it('in the paths below a user’s profile too', async () => {
      visit('/profiles/zo%C3%AB', { username: 'zoë' });
      duplicate('/profiles/zo%C3%AB/favorites');
      expect(await suggested()).toEqual([{ path: '/profiles/:id/favorites' }]);
    });

    it('if it has the same path below it as a slug, so that the trial guards every record', async () => {
      postTwice('/articles/how-to-train/comments');
      const panel = await openFindings().flip('Double write');
      panel.flipSwitch();
      for (const slug of ['old-dogs', 'old-dogs', 'tricks', 'tricks']) {
        expect(postTwice(`/articles/${slug}/comments`).length).toBe(1);
        await painted();
      }
      expect(await panel.rules()).toEqual([
        { path: '/articles/:id/comments', method: 'POST', exclusive: true },
      ]);
    });

    it('if it has the same path below it as a clicked word, until the next click', async () => {
      const paths = ['/users/ada/posts', '/users/bo/posts'];
      paths.forEach((path) => duplicate(path));
      const panel = openFindings();
      for (const word of ['ada', 'bo']) {
        await panel.clickSegment(word);
        expect(await panel.rules()).toEqual([{ path: '/users/:id/posts' }]);
        await panel.clickSegment(':id');
        expect(await panel.rules()).toEqual([{ path: paths }]);
      }
    });

    it('until it is clicked', async () => {
      duplicate('/users/ada', Array(2).fill({ login: 'ada' }));
      const panel = openFindings();
      await panel.clickSegment(':id');
      expect(await panel.rules()).toEqual([{ path: '/users/ada' }]);
    });

    it('but not me, a word beside numbers, or one below no plural', async () => {
      visit('/users/ada', { login: 'ada' });
      ['/users/ada/posts', '/orders/7/items'].forEach((path) => duplicate(path));
      ['/users/me/posts', '/orders/open/items'].forEach((path) => visit(path));
      duplicate('/api/config', Array(2).fill({ id: 'config' }));
      const panel = openFindings();
      expect(await panel.texts('.shielded li')).toEqual([
        'GET /orders/open/items',
        'GET /users/me/posts',
      ]);
      expect(await panel.code()).toContain("'/api/config'");
    });
  });

  for (const button of ['To the code', 'Copy'])
    it(`is shown from its start, with the hint about names, by ${button}`, async () => {
      spyOn(navigator.clipboard, 'writeText').and.resolveTo();
      for (let count = 0; count < 30; count++) race(`/a${count}`);
      const panel = openFindings();
      await painted();
      panel.click(button);
      const boxOf = (selector) => panel.shown(selector)[0].getBoundingClientRect();
      expect(boxOf('.reminder').top).toBeGreaterThan(boxOf('.toolbar').bottom);
      expect(boxOf('pre').top).toBeLessThan(boxOf('.trial').top);
    });

  it('joins no rules where one would then hide another', async () => {
    duplicate('/a/1', [1, 1, 1, 1, 1]);
    duplicate('/b/x', [1, 1, 1, 1]);
    ['/b/1', '/a/x'].forEach(repeat);
    await (await withRepeats()).apply();
    expect(['/a/1', '/a/x', '/b/1', '/b/x'].filter(isCached)).toEqual(['/a/x', '/b/1']);
  });

  describe('after a click on a segment', () => {
    it('has a :name there, in all findings that share the segment', async () => {
      ['/so/ada/mail', '/so/ada/calendar', '/team/ada'].forEach((path) => duplicate(path));
      const panel = openFindings();
      await panel.clickSegment('ada');
      expect(await panel.rules()).toEqual([
        { path: ['/so/:name/calendar', '/so/:name/mail', '/team/ada'] },
      ]);
    });

    it('has the text again after a second click, and the focus stays there', async () => {
      duplicate('/so/ada/mail');
      const panel = openFindings();
      await panel.clickSegment('ada');
      expect(panel.focused()).toBe(':name');
      await panel.clickSegment(':name');
      expect(panel.focused()).toBe('ada');
      expect(await panel.rules()).toEqual([{ path: '/so/ada/mail' }]);
    });

    it('has the text of what was taken for an id', async () => {
      duplicate('/reports/2024');
      visit('/reports/2025');
      const panel = openFindings();
      await panel.clickSegment(':id');
      expect(await panel.rules()).toEqual([{ path: '/reports/2024' }]);
    });

    it('takes the other codes of that place along, but no word', async () => {
      duplicate('/email/aXQb');
      ['/email/k7pt', '/email/all'].forEach((url) => visit(url));
      const panel = openFindings();
      await panel.clickSegment('aXQb');
      expect(await panel.code()).toContain("{ path: '/email/:name' }, // saves 1 of 3 requests");
      expect(await panel.texts('.shielded li')).toEqual(['GET /email/all']);
    });

    it('takes in a skipped path that is clicked too', async () => {
      duplicate('/tickets/proxy');
      visit('/tickets/laptop');
      const panel = openFindings();
      await panel.clickSegment('proxy');
      await panel.clickSegment('laptop');
      expect(await panel.rules()).toEqual([{ path: '/tickets/:name' }]);
    });
  });

  it('lets the arrow keys move along a path, at which Tab stops once', () => {
    duplicate('/a/b/c');
    const panel = openFindings();
    const stops = () => panel.shown('.segment').filter(({ tabIndex }) => tabIndex === 0);
    stops()[0].focus();
    panel.press('ArrowLeft');
    expect(stops().map(({ textContent }) => textContent)).toEqual(['b']);
    expect(panel.focused()).toBe('b');
  });

  it('covers no path below that has no finding of its own', async () => {
    repeat('/orders');
    visit('/orders/next-number');
    await (await withRepeats()).apply();
    expect(isCached('/orders?page=2')).toBeTrue();
    expect(isCached('/orders/next-number')).toBeFalse();
  });

  it('covers no path that only looks a little like an id', async () => {
    repeat('/orders/ORD-1042');
    visit('/orders/top10');
    await (await withRepeats()).apply();
    expect(isCached('/orders/ORD-1043')).toBeTrue();
    expect(isCached('/orders/top10')).toBeFalse();
  });

  it('covers only the root for the root', async () => {
    repeat('/');
    await (await withRepeats()).apply();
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
    '/:a/*',
    'https://ada:hush@example.test/a;jsessionid=hush',
  ]) {
    it(`is valid for ${JSON.stringify(url)}, and matches it`, async () => {
      repeat(url);
      const panel = await withRepeats();
      expect(await panel.code()).toMatch(/^[\n -;=-~]+$/);
      await panel.apply();
      expect(isCached(url)).toBeTrue();
    });
  }

  it('is valid for any name of a cache buster', async () => {
    const busted = () => `/a?it's+%5C%0A=${Date.now()}`;
    [1, 2, 3].forEach(() => visit(busted()));
    await (await withRepeats()).apply();
    visit(busted());
    expect(visit(busted())).toBeFalse();
  });

  it('is copied by a button', async () => {
    const writeText = spyOn(navigator.clipboard, 'writeText').and.resolveTo();
    duplicate('/a');
    const panel = openFindings();
    panel.click('Copy');
    expect(writeText).toHaveBeenCalledOnceWith(await panel.code());
    expect(await panel.texts('.trial button')).toEqual(['Copied']);
  });

  describe('beside the app’s own rules', () => {
    it('says where it goes', async () => {
      $httpOnce.share(true);
      repeat('/a');
      expect((await (await withRepeats()).texts('.suggestion p'))[0]).toContain(
        'before the app’s own',
      );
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
      $httpOnce.share({ url: '/a', ttl: 60000, inOrder: true, ignoreParams: ['_'] });
      race('/a');
      [1, 2, 3].forEach(() => visit(`/a?_=${Date.now()}`));
      expect(await found()).toEqual([]);
    });

    it('is made though one of them throws', async () => {
      $httpOnce.share({ url: throwing(new Error('A fault')) });
      repeat('/a');
      logged.length = 0;
      expect(await suggested('Repeat')).toEqual([{ path: '/a', ttl: 10000 }]);
    });

    it('says why a rule did not join a duplicate', async () => {
      $httpOnce.share(true);
      [1, 2].forEach(() => start('/a'));
      asked().forEach((url) => answer(url, [1]));
      expect(await openFindings().texts('[data-kind=Duplicate] .fix')).toEqual([
        jasmine.stringMatching(/one digest/),
      ]);
      expect(await suggested()).toEqual([]);
    });

    it('reports no duplicate that one of them has joined', async () => {
      $httpOnce.share(true);
      duplicate('/a');
      expect(await found()).toEqual([]);
    });

    it('repeats the fields of the rule that it goes before', async () => {
      $httpOnce.share({ path: '/*', retry: { retries: 1 }, concurrency: 4 });
      race('/a');
      expect(await suggested()).toEqual([
        { path: '/a', retry: { retries: 1 }, concurrency: 4, inOrder: true },
      ]);
    });

    it('takes no path out of the order of one of them', async () => {
      $httpOnce.share({ path: ['/a', '/b'], inOrder: true });
      repeat('/a');
      visit('/b');
      expect(await suggested('Repeat')).toEqual([
        { path: ['/a', '/b'], inOrder: true, ttl: 10000 },
      ]);
    });
  });

  describe('on trial', () => {
    async function tryRules() {
      repeat('/a');
      const panel = await withRepeats();
      await painted();
      panel.flipSwitch();
      return panel;
    }

    it('saves requests, and counts them', async () => {
      const panel = await tryRules();
      expect(await panel.texts('.saved')).toEqual(['0 requests saved']);
      expect(isCached('/a')).toBeTrue();
      expect(await panel.texts('.saved')).toEqual(['1 request saved']);
    });

    it('is shown on the closed panel', async () => {
      const panel = await tryRules();
      panel.click('Close');
      expect(await panel.texts('.badge')).toEqual(['trial']);
    });

    it('keeps the app’s own rules at work, and does not count what they save', async () => {
      $httpOnce.share({ url: '/own', ttl: 60000 });
      const panel = await tryRules();
      expect(isCached('/own')).toBeTrue();
      expect(await panel.texts('.saved')).toEqual(['0 requests saved']);
    });

    it('gives the app its own rules back', async () => {
      $httpOnce.share({ url: '/own', ttl: 60000 });
      (await tryRules()).flipSwitch();
      expect(isCached('/a')).toBeFalse();
      expect(isCached('/own')).toBeTrue();
    });

    it('ends when the app sets newer rules', async () => {
      const panel = await tryRules();
      $httpOnce.share({ url: '/new', ttl: 60000 });
      await painted();
      expect(panel.field('Try these rules until reload').checked).toBeFalse();
      panel.click('Clear findings');
      expect(isCached('/new')).toBeTrue();
    });

    it('ends when the findings are cleared', async () => {
      (await tryRules()).click('Clear findings');
      expect(isCached('/a')).toBeFalse();
    });

    it('takes in a new suggestion', async () => {
      await tryRules();
      duplicate('/b');
      await painted();
      expect(duplicate('/b').length).toBe(1);
    });

    it('follows a checkbox', async () => {
      await (await tryRules()).flip('Repeat');
      expect(isCached('/a')).toBeFalse();
    });

    it('keeps what is cached while only the savings change', async () => {
      duplicate('/b');
      await tryRules();
      visit('/a');
      together(Array(9).fill('/b'));
      await painted();
      expect(fetchNow('/a')).toBeFalse();
    });

    it('warns of no rule of the app that it hides', async () => {
      $httpOnce.share({ path: '/a', retry: 1 });
      await tryRules();
      expect(isCached('/a')).toBeTrue();
      expect($injector.get('$log').warn.logs).toEqual([]);
    });

    it('leaves the closed panel when the app sets newer rules, with no digest', async () => {
      const panel = await tryRules();
      panel.click('Close');
      await painted();
      $httpOnce.share(false);
      await null;
      expect(panel.shown('.badge')).toEqual([]);
    });

    it('lets a repeat go that turns out to be a poll, with the panel closed', async () => {
      (await tryRules()).click('Close');
      poll('/a');
      await painted();
      tick(2000);
      expect(fetchNow('/a')).toBeTrue();
    });

    it('takes no widgets that are served together for a poll', async () => {
      const panel = await tryRules();
      visit('/a');
      together(Array(6).fill('/a'), () => ({ name: 'Ada' }));
      expect(await panel.texts('.kind')).toEqual(['Repeat', 'Duplicate']);
    });

    it('lets a repeat go that the app then asks for in a loop', async () => {
      await tryRules();
      for (let count = 0; count < 5; count++) fetchNow('/a');
      await painted();
      expect(fetchNow('/a')).toBeTrue();
    });
  });
});
