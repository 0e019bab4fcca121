import { $http, $httpOnce, $query, $resource, boot, digest, tick } from '../support/app';
import { observe } from '../support/helpers';
import { answer, answered, asked, open, render, scope } from '../support/live';
import { withValue } from '../support/modules';
import {
  click,
  duplicate,
  fetchNow,
  found,
  openFindings,
  pause,
  poll,
  race,
  repeat,
  start,
  suggested,
  together,
  visit,
  write,
} from './findings';
import { useDevtools } from './panel';

describe('the devtools’ findings', () => {
  useDevtools();

  it('say that there is nothing yet, and suggest nothing', async () => {
    visit('/a');
    const panel = openFindings();
    expect(await panel.texts('.counts, .note, pre')).toEqual([
      '0 findings',
      jasmine.stringMatching(/^Nothing found yet/),
    ]);
  });

  it('say so when no request can be seen', async () => {
    boot('qUtils.devtools', withValue('$http', { defaults: {} }));
    expect(await openFindings().texts('.note')).toEqual([jasmine.stringMatching(/^No request/)]);
  });

  it('each have a path, a count, the harm, the rule, its saving and its question', async () => {
    const panel = openFindings();
    repeat('/a');
    visit('/a');
    expect(await panel.texts('.findings li')).toEqual([
      'Repeat GET /a 2 times It got the same response as before, so the wait brought nothing new. Use a rule with ttl: 10000 saves 2 of 3 requests May this data be that old, also after a click on Refresh? Is it the same for every user?',
    ]);
  });

  Object.entries({
    Duplicate: [() => duplicate('/a'), 'the server worked twice'],
    Poll: [() => poll('/a'), 'would hide what is new'],
    Race: [() => race('/a'), 'may show the wrong one'],
    'Double write': [
      () => {
        [1, 2].forEach(() => start('/a', { method: 'POST' }));
        asked().forEach((what) => answer(what, {}));
      },
      'may have applied it twice',
    ],
  }).forEach(([kind, [cause, harm]]) =>
    it(`say the harm of a ${kind.toLowerCase()}`, async () => {
      cause();
      expect(await openFindings().texts('.harm')).toEqual([jasmine.stringContaining(harm)]);
    }),
  );

  it('list the largest saving first, and then faults before the rest', async () => {
    poll('/a');
    race('/z');
    repeat('/b');
    duplicate('/c', [1, 1, 1]);
    expect(await found()).toEqual([
      'Duplicate GET /c 2 times',
      'Repeat GET /b 1 time',
      'Race GET /z 1 time',
      'Poll GET /a 4 requests',
    ]);
  });

  it('keep the focus in a row that moves up', async () => {
    duplicate('/a', [1, 1, 1]);
    duplicate('/b');
    const panel = openFindings();
    const checkbox = panel.shown('.tick')[1];
    checkbox.focus();
    duplicate('/b', [2, 2, 2]);
    expect(await panel.texts('.url')).toEqual(['GET /b', 'GET /a']);
    expect(panel.root.activeElement).toBe(checkbox);
  });

  it('start with how many can harm data, and with how to match every user', async () => {
    race('/a');
    duplicate('/b');
    expect((await openFindings().texts('.intro, .findings li'))[0]).toMatch(
      /^1 highlighted finding can show or store wrong data\. .* click that name/,
    );
  });

  it('say so where two savings are of the same requests', async () => {
    ['/a', '/a', '/b'].forEach((url) => duplicate(url));
    expect(await openFindings().texts('.saving')).toEqual([
      'saves 3 of 4 requests by itself (savings of one path do not add up)',
      'saves 2 of 4 requests by itself (savings of one path do not add up)',
      'saves 1 of 2 requests',
    ]);
  });

  it('show 50 rows at a time, and every fault', async () => {
    const names = Array.from({ length: 60 }, (_, index) => `/p${index.toString(36)}`);
    together([...names, ...names]);
    race('/z');
    const panel = openFindings();
    expect(await panel.texts('.counts')).toEqual(['61 findings']);
    expect((await panel.list()).slice(50)).toEqual(['Race GET /z 1 time']);
    panel.click('Show more');
    expect((await panel.list()).length).toBe(61);
  });

  it('can be cleared', async () => {
    repeat('/a');
    const panel = openFindings();
    panel.click('Clear findings');
    expect(await panel.list()).toEqual([]);
  });

  it('leave out the requests of $httpOnce', async () => {
    for (let count = 0; count < 2; count++) {
      $httpOnce('/a', { force: true });
      answer('/a', [1]);
    }
    expect(await found()).toEqual([]);
  });

  Object.entries({
    'a cache value': { cache: false },
    'progress handlers': { eventHandlers: {} },
    'another method that only reads': { method: 'HEAD' },
  }).forEach(([what, config]) =>
    it(`leave out requests with ${what}`, async () => {
      start('/a', config);
      start('/a', config);
      open().forEach((request) => request.answer('same'));
      expect(await found()).toEqual([]);
    }),
  );

  describe('of a duplicate', () => {
    it('count the surplus requests, and suggest a plain rule', async () => {
      duplicate('/a?x=1', [[1], [1], [1]]);
      expect(await found()).toEqual(['Duplicate GET /a 2 times']);
      expect(await suggested()).toEqual([{ path: '/a' }]);
    });

    it('offer no plain rule for requests of different digests, which it would not join', async () => {
      [1, 2].forEach(() => start('/a'));
      asked().forEach((url) => answer(url, [1]));
      const panel = openFindings();
      expect(await panel.texts('[data-kind=Duplicate] .fix')).toEqual([
        jasmine.stringMatching(/different digests/),
      ]);
      expect(await panel.rules()).toEqual([]);
      await panel.flip('Repeat');
      expect(await panel.rules()).toEqual([{ path: '/a', ttl: 1000 }]);
    });

    it('see $resource too', async () => {
      const Person = $resource('/persons/:id');
      [1, 1].forEach((id) => Person.get({ id }));
      asked().forEach((url) => answer(url, { id: 1 }));
      expect(await found()).toEqual(['Duplicate GET /persons/:id 1 time']);
    });

    Object.entries({
      query: ['/a?x=2'],
      header: ['/a?x=1', { headers: { Language: 'de' } }],
      responseType: ['/a?x=1', { responseType: 'text' }],
    }).forEach(([what, other]) =>
      it(`need the same ${what}`, async () => {
        start('/a?x=1');
        start(...other);
        asked().forEach((url) => answer(url, [1]));
        expect(await found()).toEqual([]);
      }),
    );

    it('pass over a request that replaces an aborted one', async () => {
      start('/a');
      start('/a');
      answer('/a', null, -1);
      answer('/a', [1]);
      expect(await found()).toEqual([]);
    });

    it('pass over a request that follows a write', async () => {
      together(['/a', { method: 'POST', url: '/a/1' }, '/a'], () => [1]);
      expect(await found()).toEqual([]);
    });

    it('suggest no rule where each request gets something else', async () => {
      duplicate('/new-id', [1, 2]);
      const panel = openFindings();
      expect(await panel.texts('.fix')).toEqual([jasmine.stringMatching(/got different data/)]);
      expect(await panel.rules()).toEqual([]);
    });
  });

  describe('of a repeat', () => {
    function repeatAfter(ms) {
      fetchNow('/a');
      tick(ms);
      fetchNow('/a');
    }

    [
      [999, 1000],
      [1000, 10000],
      [9999, 10000],
      [10000, 60000],
      [59999, 60000],
    ].forEach(([ms, ttl]) =>
      it(`suggest a ttl of ${ttl} after ${ms} ms`, async () => {
        repeatAfter(ms);
        expect(await suggested('Repeat')).toEqual([{ path: '/a', ttl }]);
      }),
    );

    it('suggest the shortest ttl that saves most of the repeats', async () => {
      poll('/a', [500, 3000, 5000, 900, 30000]);
      expect(await suggested('Repeat')).toEqual([{ path: '/a', ttl: 10000 }]);
    });

    it('start unticked', async () => {
      repeat('/a');
      expect(await suggested()).toEqual([]);
    });

    it('end after a minute', async () => {
      repeatAfter(60000);
      expect(await found()).toEqual([]);
    });

    it('need the same body', async () => {
      [1, 2].forEach((body) => visit('/a', body));
      expect(await found()).toEqual([]);
    });

    it('need a 2xx', async () => {
      [404, 404].forEach((status) => visit('/a', 'none', status));
      expect(await found()).toEqual([]);
    });

    it('suggest keepOnWrite across a write elsewhere', async () => {
      visit('/a');
      write();
      visit('/a');
      expect(await suggested('Repeat')).toEqual([{ path: '/a', ttl: 10000, keepOnWrite: true }]);
    });

    it('count nothing across a write below the path, which drops the response', async () => {
      visit('/a');
      write('/a/1');
      visit('/a');
      expect(await found()).toEqual([]);
    });

    it('are not offered for a URL that the app also writes to, as an edit form’s', async () => {
      repeat('/posts/1');
      together([{ method: 'PUT', url: '/posts/2' }]);
      expect(await found()).toEqual([]);
    });

    it('are not offered for a :name that matches a URL that the app writes to', async () => {
      repeat('/posts/1');
      together([{ method: 'PUT', url: '/posts/welcome' }]);
      expect(await found()).toEqual([]);
    });

    it('take no POST for a write that a rule calls a read', async () => {
      $httpOnce.share({ url: '/log', method: 'POST', read: true, skip: true });
      visit('/a');
      write('/log');
      visit('/a');
      expect(await suggested('Repeat')).toEqual([{ path: '/a', ttl: 10000 }]);
    });

    it('compare bodies that are objects, and none that cannot be read', async () => {
      const cyclic = {};
      cyclic.self = cyclic;
      for (const [url, body] of Object.entries({ '/a': [1], '/b': new Blob(), '/c': cyclic })) {
        for (let count = 0; count < 2; count++) {
          start(url);
          open()[0].answer(body);
        }
      }
      expect(await found()).toEqual(['Repeat GET /a 1 time']);
    });

    it('suggest no ttl for data that also changes with no write', async () => {
      ['running', 'running', 'done'].forEach((state) => visit('/job', state));
      expect(await found()).toEqual([]);
    });

    it('suggest no ttl that would have hidden a 404', async () => {
      repeat('/a');
      visit('/a', 'gone', 404);
      expect(await found()).toEqual([]);
    });

    it('suggest no ttl for an HTML page, which share does not cache', async () => {
      for (let count = 0; count < 2; count++) {
        start('/a');
        open()[0].answer('<!DOCTYPE html><title>Log in</title>');
      }
      expect(await found()).toEqual([]);
    });

    it('still suggest one for data that a write has changed', async () => {
      visit('/a', 'old');
      write();
      ['new', 'new'].forEach((body) => visit('/a', body));
      expect(await suggested('Repeat')).toEqual([{ path: '/a', ttl: 10000 }]);
    });

    it('suggest no ttl for a 202', async () => {
      [202, 202].forEach((status) => visit('/job', 'wait', status));
      expect(await found()).toEqual([]);
    });

    Object.entries({
      'the Back button': () => window.dispatchEvent(new Event('popstate')),
      'a debounced key': () => (click(), tick(400)),
      'no action at all': () => {},
    }).forEach(([what, act]) =>
      it(`suggest a ttl for what follows ${what}`, async () => {
        click();
        visit('/a');
        pause();
        act();
        fetchNow('/a');
        expect(await suggested('Repeat')).toEqual([{ path: '/a', ttl: 10000 }]);
      }),
    );
  });

  describe('of a poll', () => {
    function longPoll(urls, held = 25000) {
      for (const url of urls) {
        start(url);
        tick(held);
        answer(url, []);
      }
    }

    it('take three gaps within 20%, and report no repeat', async () => {
      poll('/status', [1000, 1190, 1100]);
      expect(await found()).toEqual(['Poll GET /status 4 requests']);
      expect(await suggested()).toEqual([]);
    });

    Object.entries({
      'two even gaps': [1000, 1000],
      'gaps that differ by more': [1000, 1300, 1000],
    }).forEach(([what, gaps]) =>
      it(`do not take ${what}`, async () => {
        poll('/a', gaps);
        expect(await found()).toEqual([`Repeat GET /a ${gaps.length} times`]);
      }),
    );

    it('take even pauses after responses of any speed', async () => {
      for (const held of [100, 900, 20, 500]) {
        longPoll(['/status'], held);
        tick(1000);
      }
      expect(await found()).toEqual(['Poll GET /status 4 requests']);
    });

    it('take two widgets that poll together', async () => {
      for (let count = 0; count < 4; count++) {
        [1, 2].forEach(() => start('/status'));
        [1, 2].forEach(() => answer('/status', 1));
        tick(5000);
      }
      expect(await found()).toEqual(['Poll GET /status 8 requests']);
    });

    it('take requests that each follow a quick response at once', async () => {
      [5, 120, 30, 70].forEach((held) => longPoll(['/events'], held));
      expect(await found()).toEqual(['Poll GET /events 4 requests']);
    });

    it('take a long poll at its third request', async () => {
      [25000, 400, 9000].forEach((held) => longPoll(['/events'], held));
      expect(await found()).toEqual(['Poll GET /events 3 requests']);
    });

    it('take one whose place in a feed moves on', async () => {
      longPoll(['/events?since=1', '/events?since=4', '/events?since=9']);
      expect(await found()).toEqual(['Poll GET /events 3 requests']);
    });

    it('suggest no ttl at the second request of a long poll', async () => {
      longPoll(['/events', '/events']);
      expect(await suggested()).toEqual([]);
    });

    it('do not take pages that are loaded one after another', async () => {
      longPoll([1, 2, 3, 4, 5].map((page) => `/a?page=${page}`));
      expect(await found()).toEqual([]);
    });

    it('do not take a user who clicks at an even pace', async () => {
      for (let count = 0; count < 5; count++) {
        tick(3000);
        click();
        fetchNow('/a');
      }
      expect(await found()).toEqual(['Repeat GET /a 4 times']);
    });

    it('do not take a debounced search that is typed and erased at an even pace', async () => {
      for (let count = 0; count < 9; count++) {
        tick(1000);
        click();
        tick(400);
        fetchNow(count % 2 ? '/a?q=x' : '/a', [count % 2]);
      }
      expect(await found()).toEqual(['Repeat GET /a 7 times']);
    });

    it('take a poll though the user clicks between all its requests', async () => {
      for (const wait of [100, 200, 300, 500]) {
        tick(2000 - wait);
        click();
        tick(wait);
        fetchNow('/a');
      }
      expect(await found()).toEqual(['Poll GET /a 4 requests']);
    });

    it('take a poll though each request comes soon after a click', async () => {
      for (const wait of [30, 200, 90, 180]) {
        tick(2000 - wait);
        click();
        tick(wait);
        fetchNow('/a');
      }
      expect(await found()).toEqual(['Poll GET /a 4 requests']);
    });

    it('keep the inOrder of a search that a script plays at an even pace', async () => {
      for (let count = 0; count < 4; count++) {
        tick(5000);
        ['a', 'ab'].forEach((text) => start(`/s?q=${text}`));
        ['ab', 'a'].forEach((text) => answer(`/s?q=${text}`, [text]));
      }
      expect(await suggested()).toEqual([{ path: '/s', inOrder: true }]);
    });

    it('put no long poll in order, where it would hold up the others', async () => {
      start('/events?room=a');
      longPoll(Array(3).fill('/events?room=b'));
      answer('/events?room=a', ['news']);
      expect(await found()).toEqual(['Poll GET /events 4 requests']);
    });

    it('give way to the other findings when unticked', async () => {
      poll('/a');
      const panel = await openFindings().flip('Poll');
      expect(await panel.list()).toEqual(['Repeat GET /a 3 times', 'Poll GET /a 4 requests']);
    });

    it('take a poll of which one request comes with a click', async () => {
      for (const hasClick of [true, false, true, false]) {
        tick(3000);
        if (hasClick) click();
        fetchNow('/a');
      }
      expect(await found()).toEqual(['Poll GET /a 4 requests']);
    });

    it('do not take quick retries', async () => {
      [500, 500, 500, 200].forEach((status) => fetchNow('/a', '', status));
      expect(await found()).toEqual([]);
    });

    it('last when the poll loses its rhythm', async () => {
      poll('/status');
      repeat('/status');
      expect(await found()).toEqual(['Poll GET /status 6 requests']);
    });

    it('suggest skip, before the rule that would cover it', async () => {
      repeat('/jobs/7');
      poll('/jobs/status');
      expect(await suggested('Repeat')).toEqual([
        { path: '/jobs/status', skip: true },
        { path: '/jobs/:id', ttl: 10000 },
      ]);
    });

    it('suggest skip where the app’s own ttl keeps it from the server', async () => {
      $httpOnce.share({ ttl: 60000 });
      poll('/status');
      expect(await suggested()).toEqual([{ path: '/status', skip: true }]);
    });
  });

  describe('of a race', () => {
    function respond(order, urls = ['/s?q=a', '/s?q=ab']) {
      urls.forEach((url) => start(url));
      order.forEach(([index, ...response]) => answer(urls[index], ...response));
    }
    const REVERSED = [
      [1, 'new'],
      [0, 'old'],
    ];

    it('suggest inOrder', async () => {
      respond(REVERSED);
      expect(await found()).toEqual(['Race GET /s 1 time']);
      expect(await suggested()).toEqual([{ path: '/s', inOrder: true }]);
    });

    it('can be switched to latest', async () => {
      respond(REVERSED);
      const panel = openFindings();
      panel.shown('.latest')[0].click();
      expect(await panel.rules()).toEqual([{ path: '/s', latest: true }]);
    });

    it('point to latest where the late response starts further requests', async () => {
      respond(REVERSED);
      const panel = openFindings();
      expect(await panel.texts('.hint')).toEqual([]);
      fetchNow('/users/1');
      race('/s');
      expect(await panel.texts('.hint')).toEqual([jasmine.stringMatching(/only latest can/)]);
      expect(await panel.code()).toContain('// may not end its race');
      panel.shown('.latest')[0].click();
      expect(await panel.code()).toContain('// ends a race');
    });

    describe('between a path and one below it', () => {
      const ALL = { articles: [{ slug: 'a' }], count: 1 };

      function switchTabs({ below = '/articles/feed', between = click, body }) {
        click();
        start('/articles');
        between();
        start(below);
        answer(below, body ?? { articles: [], count: 0 });
        answer('/articles', ALL);
      }

      it('suggest one rule for both, under which the last tab wins', async () => {
        switchTabs({});
        const panel = openFindings();
        expect(await panel.rules()).toEqual([
          { path: ['/articles', '/articles/feed'], inOrder: true },
        ]);
        await panel.apply();
        const shown = [];
        for (const url of ['/articles', '/articles/feed'])
          $http.get(url).then(() => shown.push(url));
        ['/articles/feed', '/articles'].forEach((url) => answer(url, ALL));
        expect(shown).toEqual(['/articles', '/articles/feed']);
      });

      Object.entries({
        'two actions of the user': { between: () => {} },
        'the same fields': { body: { article: { slug: 'b' } } },
        'the same fields in their records': { body: { articles: [{ tag: 'b' }], count: 1 } },
        'one path to be below the other': { below: '/feed' },
      }).forEach(([what, change]) =>
        it(`need ${what}`, async () => {
          switchTabs(change);
          expect(await found()).toEqual([]);
        }),
      );
    });

    describe('by POST', () => {
      function search() {
        ['a', 'ab'].forEach((text) => start('/search', { method: 'POST', data: { text } }));
        open()
          .reverse()
          .forEach((request, index) => request.answer(`${index}`));
      }

      it('start unticked, and ask whether it only reads', async () => {
        search();
        const panel = openFindings();
        expect(await panel.list()).toEqual(['Race by POST POST /search 1 time']);
        expect((await panel.texts('.question'))[0]).toMatch(/only read/);
        expect(await panel.rules()).toEqual([]);
      });

      it('suggest read and inOrder, after which it drops no cached response', async () => {
        visit('/a');
        search();
        visit('/a');
        expect(await suggested('Race by POST', 'Repeat')).toEqual([
          { path: '/a', ttl: 10000 },
          { path: '/search', method: 'POST', read: true, inOrder: true },
        ]);
      });
    });

    Object.entries({
      'responses out of order': [[...REVERSED].reverse()],
      'different bodies': [REVERSED.map(([index]) => [index, 'same'])],
      'two 2xx responses': [[REVERSED[0], [0, 'old', 500]]],
      'one id': [REVERSED, ['/s/1?q=a', '/s/2?q=ab']],
    }).forEach(([what, args]) =>
      it(`need ${what}`, async () => {
        respond(...args);
        expect(await found()).toEqual([]);
      }),
    );

    describe('between ids', () => {
      function choose(between) {
        click();
        start('/s/1');
        between();
        start('/s/2');
        [2, 1].forEach((id) => answer(`/s/${id}`, id));
        return found();
      }

      it('take records that the user chose one after another', async () => {
        expect(await choose(click)).toEqual(['Race GET /s/:id 1 time']);
      });

      it('do not take records that one click loads', async () => {
        expect(await choose(() => {})).toEqual([]);
      });
    });

    it('need different queries', async () => {
      start('/s');
      write();
      start('/s');
      open()
        .reverse()
        .forEach((request, index) => request.answer(`${index}`));
      expect(await found()).toEqual([]);
    });
  });

  describe('of a double write', () => {
    function writeTogether(...bodies) {
      bodies.forEach((data) => start('/orders/7/pay', { method: 'POST', data }));
      asked().forEach((what) => answer(what, {}));
    }

    it('suggest exclusive, once ticked', async () => {
      writeTogether({ sum: 1 }, { sum: 1 });
      const panel = openFindings();
      expect(await panel.list()).toEqual(['Double write POST /orders/:id/pay 1 time']);
      expect(await panel.rules()).toEqual([]);
      await panel.flip('Double write');
      expect(await panel.rules()).toEqual([
        { path: '/orders/:id/pay', method: 'POST', exclusive: true },
      ]);
    });

    it('offer no rule where a write between the two would defeat it', async () => {
      start('/orders', { method: 'POST' });
      write('/analytics');
      start('/orders', { method: 'POST' });
      asked().forEach((what) => answer(what, {}));
      expect(await openFindings().texts('.fix')).toEqual([jasmine.stringMatching(/another write/)]);
    });

    it('keep exclusive off a seen path that the :name matches', async () => {
      const twice = (url) => together(Array(2).fill({ method: 'POST', url }));
      twice('/orders/7');
      write('/orders/next');
      await (await openFindings().flip('Double write')).apply();
      expect([twice('/orders/8').length, twice('/orders/next').length]).toEqual([1, 2]);
    });

    it('need the same body', async () => {
      writeTogether({ sum: 1 }, { sum: 2 });
      expect(await found()).toEqual([]);
    });

    Object.entries({
      URL: ['/orders/8', { method: 'PUT' }],
      method: ['/orders/7', { method: 'DELETE' }],
    }).forEach(([what, other]) =>
      it(`need the same ${what}`, async () => {
        start('/orders/7', { method: 'PUT' });
        start(...other);
        asked().forEach((request) => answer(request, {}));
        expect(await found()).toEqual([]);
      }),
    );

    it('need both in flight together', async () => {
      [1, 2].forEach(() => writeTogether({ sum: 1 }));
      expect(await found()).toEqual([]);
    });

    it('take no two uploads for the same', async () => {
      writeTogether(new FormData(), new FormData());
      expect(await found()).toEqual([]);
    });
  });

  describe('of a GET that writes', () => {
    for (const path of [
      '/e/a/delete',
      '/logout',
      '/signOut.php',
      '/deleteUser',
      '/m/mark-as-read',
    ]) {
      it(`know ${path} by its name, and start ticked`, async () => {
        duplicate(path);
        expect(await suggested()).toEqual([{ path, read: false }]);
      });
    }

    it('know one by its 204', async () => {
      visit('/ping', '', 204);
      expect(await suggested()).toEqual([{ path: '/ping', read: false }]);
    });

    for (const path of ['/deleted', '/delete/history', '/posts/what-to-delete']) {
      it(`do not take ${path}`, async () => {
        visit(path);
        expect(await found()).toEqual([]);
      });
    }

    it('let no deleted event stay in a cached list', async () => {
      repeat('/events');
      visit('/calendar/7/delete');
      visit('/events', []);
      await (await openFindings().flip('Repeat')).apply();
      visit('/events');
      expect(visit('/events')).toBeFalse();
      visit('/calendar/8/delete');
      expect(visit('/events')).toBeTrue();
    });
  });

  describe('of a changing header', () => {
    /** Three times, two widgets ask together. */
    function load(name, valueOf, bodyOf = () => 1) {
      for (let round = 0; round < 3; round++) {
        const requests = [0, 1].map((at) => ({
          url: '/a',
          headers: { [name]: valueOf(round, at) },
        }));
        together(requests, () => bodyOf(round));
      }
    }

    it('show what a rotating XSRF token hides, and ignore it once ticked', async () => {
      load('X-XSRF-TOKEN', (round) => `t${round}`);
      const panel = await openFindings().flip('Repeat');
      expect(await panel.code()).toContain("{ path: '/a', ttl: 10000 }, // saves 3 of 6 requests");
      expect(await panel.texts('[data-kind=Repeat] .hint')).toEqual([
        jasmine.stringMatching(/header/),
      ]);
      await panel.flip('Changing header');
      expect(await panel.code()).toContain(
        "{ path: '/a', ttl: 10000, ignoreHeaders: ['X-XSRF-TOKEN'] }, // saves 5 of 6 requests",
      );
    });

    it('keep a rule out of the block while a trace id defeats it', async () => {
      load('X-Trace', (round, at) => `t${round}${at}`, angular.identity);
      const panel = openFindings();
      expect(await panel.rules()).toEqual([]);
      await panel.flip('Changing header');
      expect(await panel.rules()).toEqual([{ path: '/a', ignoreHeaders: ['X-Trace'] }]);
    });

    Object.entries({
      Authorization: ['Authorization', (round) => `t${round}`],
      'a header whose values come again': ['X-Tenant', (round) => `t${round % 2}`],
      'a header behind which the bodies differ': [
        'X-Page',
        (round) => `t${round}`,
        angular.identity,
      ],
    }).forEach(([what, args]) =>
      it(`never take ${what}`, async () => {
        load(...args);
        expect(await openFindings().texts('.kind')).not.toContain('Changing header');
      }),
    );
  });

  describe('of a request for each row', () => {
    const KIND = 'A request for each row';
    const rows = (count, urlOf = (id) => `/api/users/${id}`) =>
      Array.from({ length: count }, (_, index) => urlOf(index + 1));

    it('take five GETs of one digest, and start unticked', async () => {
      together(rows(5));
      const panel = openFindings();
      expect(await panel.list()).toEqual([`${KIND} GET /api/users/:id 5 rows`]);
      expect(await panel.texts('.saving')).toEqual(['saves 4 of 5 requests']);
      expect(await panel.rules()).toEqual([]);
    });

    Object.entries({
      'five ids': () => together(rows(4)),
      'one digest': () => rows(5).forEach((url) => fetchNow(url)),
      'no query': () => together(rows(5, (id) => `/api/users/${id}?full=1`)),
    }).forEach(([what, load]) =>
      it(`need ${what}`, async () => {
        load();
        expect(await found()).toEqual([]);
      }),
    );

    Object.entries({
      '/api/users?id=1&id=2': '/api/users?id=1&id=2&id=3',
      '?ids=1,2': '/api/users?ids=1,2,3',
      '/api/v1/users/1;2/all': '/api/v1/users/1;2;3/all',
      'http://localhost:3000/people?id%5B%5D=1&id%5B%5D=2&limit=100':
        '/people?id%5B%5D=1&id%5B%5D=2&id%5B%5D=3&limit=100',
    }).forEach(([example, sent]) =>
      it(`write a batch from the example ${example}`, async () => {
        together(rows(5));
        const panel = await openFindings().flip(KIND);
        await panel.typeListUrl(example);
        await panel.apply();
        expect(together(rows(3), () => [1, 2, 3].map((id) => ({ id })))).toEqual([sent]);
      }),
    );

    it('fill in the other names of the path, on trial too', async () => {
      together(rows(5, (id) => `/teams/7/users/${id}`));
      const panel = await openFindings().flip(KIND);
      const [{ batch }] = await panel.rules();
      expect(batch.url(['4', '5'], { id: '8' })).toBe('/teams/8/users?id=4&id=5');
      panel.flipSwitch();
      const list = () => [1, 2, 3].map((id) => ({ id }));
      expect(
        together(
          rows(3, (id) => `/teams/8/users/${id}`),
          list,
        ),
      ).toEqual(['/teams/8/users?id=1&id=2&id=3']);
      expect(await panel.texts('.saved')).toEqual(['2 requests saved']);
    });

    it('say what is wrong with an example without the ids, and write no batch', async () => {
      together(rows(5));
      const panel = await openFindings().flip(KIND);
      await panel.typeListUrl('/api/users');
      expect(await panel.texts('.hint')).toEqual([jasmine.stringMatching(/ids 1 and 2/)]);
      expect(await panel.rules()).toEqual([]);
    });

    it('share one rule with a repeat of the same path', async () => {
      [1, 2].forEach(() => together(rows(5)));
      const panel = await openFindings().flip(KIND, 'Repeat');
      expect(await panel.rules()).toEqual([
        { path: '/api/users/:id', batch: { url: jasmine.any(Function) }, ttl: 10000 },
      ]);
      expect(await panel.code()).toContain('// saves 9 of 10 requests');
    });
  });

  describe('of a cache buster', () => {
    const RANDOM = ['k3j9x0q2mz7', 'p81hw5c6ra4', 'z7t2b9n4yd1'];
    const visitWith = (name, values, body) =>
      values.forEach((value) => visit(`/a?${name}=${value}`, body));
    const visitBusted = (path, body) => (pause(), fetchNow(`${path}?_=${Date.now()}`, body));

    it('take two pairs, and then find the repeats that it hid', async () => {
      visitWith('v', RANDOM);
      expect(await found()).toEqual(['Repeat GET /a 2 times', 'Cache buster GET /a 2 times']);
      expect(await suggested('Repeat')).toEqual([{ path: '/a', ttl: 10000, ignoreParams: ['v'] }]);
    });

    it('name the finding that they need, until that one is ticked', async () => {
      visitWith('v', RANDOM);
      const panel = openFindings();
      const notes = () => panel.texts('[data-kind="Cache buster"] :is(.saving, .hint)');
      const saving = 'saves 2 of 3 requests, together with “Repeat”';
      expect(await notes()).toEqual([
        saving,
        'It is not in the code yet. Tick “Repeat” for this path too.',
      ]);
      await panel.flip('Repeat');
      expect(await notes()).toEqual([saving]);
    });

    it('leave the rules when unticked', async () => {
      visitWith('v', RANDOM);
      duplicate('/a?v=x7q2k9m4w1z');
      expect(await suggested('Cache buster')).toEqual([{ path: '/a' }]);
    });

    it('need a second pair', async () => {
      visitWith('v', RANDOM.slice(1));
      expect(await found()).toEqual([]);
    });

    it('take values of just ten characters', async () => {
      visitWith(
        'v',
        RANDOM.map((value) => value.slice(0, 10)),
      );
      expect(await found()).toContain('Cache buster GET /a 2 times');
    });

    it('need a 2xx', async () => {
      RANDOM.forEach((value) => visit(`/a?v=${value}`, 'none', 404));
      expect(await found()).toEqual([]);
    });

    it('need requests that differ in nothing else', async () => {
      RANDOM.forEach((value, page) => visit(`/a?page=${page}&v=${value}`));
      expect(await found()).toEqual([]);
    });

    it('need the same body, even under a usual name', async () => {
      [1, 2, 3].forEach((body) => visitBusted('/a', body));
      expect(await found()).toEqual([]);
    });

    it('add up the pairs of all paths', async () => {
      ['/a', '/b', '/a', '/b'].forEach((path) => visitBusted(path));
      expect(await suggested('Repeat')).toEqual([
        { path: ['/a', '/b'], ttl: 10000, ignoreParams: ['_'] },
      ]);
    });

    it('have one row for all paths', async () => {
      ['/a', '/b', '/c', '/a', '/b', '/c'].forEach((path) => visitBusted(path));
      expect(await openFindings().texts('[data-kind="Cache buster"]')).toEqual([
        jasmine.stringMatching(/^Cache buster GET \/a 3 times .*“_”.* on 2 other paths/),
      ]);
    });

    it('know the time under any name, even before empty lists', async () => {
      for (let count = 0; count < 3; count++) visit(`/a?zz=${Date.now()}`, []);
      expect((await suggested('Repeat'))[0].ignoreParams).toEqual(['zz']);
    });

    it('find a poll behind it, whose data changes', async () => {
      [1, 2, 3].forEach(() => visitBusted('/a'));
      for (let count = 0; count < 4; count++) {
        tick(1000);
        fetchNow(`/a/live?_=${Date.now()}`, count);
      }
      expect(await found()).toContain('Poll GET /a/live 4 requests');
    });

    it('do not carry an unusual name over to a path that has not shown it', async () => {
      visitWith('v', RANDOM);
      duplicate(`/b?v=${RANDOM[0]}`);
      expect(await suggested()).toContain({ path: '/b' });
    });

    for (const name of ['page', 'author', 'authorId', 'access_token', 'pageToken', 'since', 'q']) {
      it(`never take ${name}`, async () => {
        visitWith(name, RANDOM);
        expect(await found()).toEqual([]);
      });
    }

    Object.entries({
      'a value of nine characters': [[...RANDOM, '123456789']],
      'a value that comes again later': [
        [...RANDOM, RANDOM[0]],
        undefined,
        ['Repeat GET /a 1 time'],
      ],
      words: [['christopher', 'alexandrina', 'bartholomew']],
      dates: [['2030-01-01', '2030-01-02', '2030-01-03']],
      JWTs: [RANDOM.map((value) => `eyJ${value}`)],
      'values that all found nothing': [RANDOM, { results: [], count: 0 }],
    }).forEach(([what, [values, body, rest = []]]) =>
      it(`do not take a parameter with ${what}`, async () => {
        visitWith('v', values, body);
        expect(await found()).toEqual(rest);
      }),
    );

    it('drop a parameter once it has changed the body', async () => {
      visitWith('v', RANDOM);
      visit('/a?v=1234567890', 'another');
      expect(await found()).toEqual([]);
    });
  });

  describe('of an edit', () => {
    const PERSONS = { list: [{ id: 1, name: 'Ada', address: { city: 'London' } }] };

    function load(url = '/persons', options) {
      const outcome = observe($httpOnce(url, options));
      answer(url, PERSONS);
      return outcome().value;
    }

    Object.entries({
      'list[].address.city': ({ list }) => (list[0].address.city = 'Paris'),
      'list[].selected': ({ list }) => (list[0].selected = true),
      'list[].name': ({ list }) => delete list[0].name,
      'list[]': ({ list }) => list.push({}),
    }).forEach(([field, edit]) =>
      it(`name the field ${field}`, async () => {
        const panel = openFindings();
        edit(load());
        expect(await panel.list()).toEqual(['Edited GET /persons 1 response']);
        expect((await panel.texts('.harm'))[0]).toContain(`changed “${field}” in`);
        expect(await panel.texts('code')).toEqual(['copy: true']);
      }),
    );

    it('appear with no event', async () => {
      const data = load();
      const panel = openFindings();
      await panel.list();
      data.list = [];
      jasmine.clock().tick(1000);
      expect(await panel.list()).toEqual(['Edited GET /persons 1 response']);
    });

    it('are kept when the response is invalidated or replaced before anyone looks', async () => {
      const panel = openFindings();
      panel.click('Close');
      load('/persons/1').list = 1;
      $httpOnce.invalidate('/persons');
      load('/persons/2').list = 2;
      load('/persons/2', { force: true });
      panel.click('qUtils devtools');
      expect(await panel.list()).toEqual(['Edited GET /persons/:id 2 responses']);
    });

    it('pass over an object that has left the cache', async () => {
      const panel = openFindings();
      const data = load();
      $httpOnce.clear();
      data.list = [];
      expect(await panel.list()).toEqual([]);
    });

    it('pass over a commit, and watch what it has put there', async () => {
      const panel = openFindings();
      answered('/a', [{ id: 1, name: 'Ada' }]);
      $query.commit((show) => show.patch('/a', { id: 1, name: 'Grace' }));
      expect(await panel.list()).toEqual([]);
      $httpOnce.peek('/a')[0].name = 'Edith';
      jasmine.clock().tick(1000);
      expect(await panel.list()).toEqual(['Edited GET /a 1 response']);
    });

    it('pass over a copy', async () => {
      const panel = openFindings();
      load('/persons', { copy: true }).list.pop();
      expect(await panel.list()).toEqual([]);
    });

    it('pass over what ng-repeat adds', async () => {
      const panel = openFindings();
      scope.data = load();
      scope.query = answered('/live', [{ id: 1 }]);
      render('<i ng-repeat="each in data.list"></i><b ng-repeat="each in query.value"></b>');
      expect(scope.data.list[0].$$hashKey).toBeDefined();
      expect(await panel.list()).toEqual([]);
    });

    it('see a date change, in data with a cycle', async () => {
      const panel = openFindings();
      const data = { at: new Date(0) };
      data.self = data;
      $httpOnce.put('/a', data);
      data.at.setTime(1);
      expect((await panel.texts('.harm'))[0]).toContain('“at”');
    });

    it('watch the first records of a very long list', async () => {
      const panel = openFindings();
      const list = Array.from({ length: 20000 }, (_, id) => ({ id }));
      $httpOnce.put('/a', list);
      list[0].id = -1;
      list[19999].name = 'unseen';
      expect((await panel.texts('.harm'))[0]).toContain('changed “[].id” in');
    });
  });

  describe('keep within bounds:', () => {
    it('the latest 1,000 requests of a path', async () => {
      for (let id = 0; id <= 1000; id++) fetchNow(`/a/${id}`);
      const panel = openFindings();
      async function listAfter(url) {
        fetchNow(url);
        await panel.list();
        jasmine.clock().tick(1000);
        return panel.list();
      }
      expect(await listAfter('/a/0')).toEqual([]);
      expect(await listAfter('/a/50')).toEqual(['Repeat GET /a/:id 1 time']);
    });

    it('200 paths, of which those with findings stay', async () => {
      repeat('/kept');
      fetchNow('/forgotten');
      for (let count = 0; count < 199; count++) fetchNow(`/p${count.toString(36)}`);
      fetchNow('/forgotten');
      expect(await found()).toEqual(['Repeat GET /kept 1 time']);
    });

    it('a part of a full recording in each task', async () => {
      const urls = Array.from({ length: 8 }, (_, index) => `/p${index.toString(36)}`);
      urls.forEach((url) => together(Array(100).fill(url)));
      const panel = openFindings();
      expect(panel.shown('.counts')[0].textContent).toBe('Replaying…');
      jasmine.clock().tick(1);
      expect(panel.shown('.counts')[0].textContent).toBe('8 findings');
    });

    it('and finish a full recording though every path keeps getting requests', async () => {
      const urls = Array.from({ length: 8 }, (_, index) => `/p${index}`);
      urls.forEach((url) => together(Array(100).fill(url)));
      const panel = openFindings();
      together(urls);
      expect(await panel.texts('.counts')).toEqual(['8 findings']);
    });

    it('no URL of more than 2,000 characters', async () => {
      repeat(`/${'x'.repeat(2000)}`);
      expect(await found()).toEqual([]);
    });

    it('the latest 100 cached responses', async () => {
      const panel = openFindings();
      const all = Array.from({ length: 101 }, () => ({}));
      all.forEach((data, id) => $httpOnce.put(`/a/${id}`, data));
      all.forEach((data) => (data.isEdited = true));
      expect(await panel.list()).toEqual(['Edited GET /a/:id 100 responses']);
    });
  });

  it('show no header, body or secret', async () => {
    $http.defaults.headers.common.Authorization = 'hush';
    repeat('https://ada:hush@example.test/api/a;jsessionid=hush?token=hush');
    [1, 2].forEach(() => start('/login', { method: 'POST', data: { password: 'hush' } }));
    asked().forEach((what) => answer(what, 'hush'));
    digest();
    const panel = openFindings();
    expect((await panel.list()).length).toBe(2);
    expect(panel.root.innerHTML).not.toContain('hush');
  });
});
