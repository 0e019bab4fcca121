import {
  $http,
  $httpOnce,
  $injector,
  $mutation,
  $query,
  $resource,
  boot,
  tick,
} from '../support/app';
import { nested, observe } from '../support/helpers';
import { answer, answered, asked, live, person, renaming, scope } from '../support/live';
import { webStorage } from '../support/storages';
import { bootDevtools, mountOn, painted, useDevtools } from './panel';

describe('the devtools’ cache', () => {
  useDevtools();

  const put = (...urls) => urls.forEach((url) => $httpOnce.put(url, url));

  it('lists each entry by URL, with its live queries', async () => {
    const panel = mountOn('Cache');
    expect(await panel.texts('.note')).toEqual(['The cache is empty.']);
    const first = answered('/b', []);
    live('/b');
    $httpOnce.put({ method: 'POST', url: '/a' }, 1);
    expect(await panel.texts('.counts, .url, .facts')).toEqual([
      '2 entries',
      'POST /a',
      '0 s old',
      'GET /b',
      '0 s old · 2 live queries',
    ]);
    first.stop();
    expect(await panel.texts('.facts')).toContain('0 s old · 1 live query');
  });

  it('lists a live query that has no response yet, in the row that its response gets', async () => {
    const panel = mountOn('Cache');
    live('/a');
    live('/a');
    expect(await panel.texts('li .url, .facts, li button')).toEqual([
      'GET /a',
      'no response yet · 2 live queries',
      'Invalidate',
    ]);
    const [row] = panel.shown('li');
    answer('/a', []);
    expect(await panel.texts('.facts, li button')).toEqual([
      '0 s old · 2 live queries',
      'Data',
      'Invalidate',
    ]);
    expect(panel.shown('li')).toEqual([row]);
  });

  it('lists what share has cached, and invalidates it', async () => {
    $httpOnce.share({ ttl: 1000 });
    $http.get('/a');
    answer('/a', [1]);
    const panel = mountOn('Cache');
    panel.click('Data of /a');
    expect(await panel.texts('.url, .facts, pre')).toEqual(['GET /a', '0 s old · by share', '[1]']);
    panel.click('Invalidate /a');
    expect(await panel.texts('.url')).toEqual([]);
  });

  describe('after a change of user', () => {
    let user, panel;

    beforeEach(async () => {
      user = { id: 'ada' };
      $httpOnce.varyBy(() => user.id);
      $httpOnce.put('/me', 'Ada’s data');
      panel = mountOn('Cache');
      panel.click('Data of /me');
      await painted();
    });

    it('shows only the new user’s entries, closed', async () => {
      user = { id: 'grace' };
      expect(await panel.texts('.url, pre')).toEqual([]);
      $httpOnce.put('/me', 'Grace’s data');
      expect(await panel.texts('.url, pre')).toEqual(['GET /me']);
    });

    it('shows nothing while nobody is logged in', async () => {
      user = undefined;
      expect(await panel.texts('.url, pre')).toEqual([]);
    });
  });

  it('lets the ages run, without qUtils.query too', async () => {
    boot('qUtils.devtools');
    put('/a');
    const panel = mountOn('Cache');
    await painted();
    for (const [ms, age] of [
      [59999, '59 s old'],
      [1, '1 min old'],
      [7200000, '2 h old'],
    ]) {
      tick(ms);
      jasmine.clock().tick(1000);
      expect(await panel.texts('.facts')).toEqual([age]);
    }
  });

  it('counts a list of pages for each page', async () => {
    const pages = $query.pages('/p', { next: () => ({ page: 2 }), cancelOn: scope });
    answer('/p', []);
    pages.loadMore();
    answer('/p?page=2', []);
    expect(await mountOn('Cache').texts('.facts')).toEqual(Array(2).fill('0 s old · 1 live query'));
  });

  it('filters by the URL as it is shown, in any case, encoded or not', async () => {
    put('/Persons?q=Zo%C3%AB', '/boats?token=hush');
    const panel = mountOn('Cache');
    for (const text of [' persons ', 'zoë', '%C3']) {
      panel.filter(text);
      expect(await panel.texts('.counts, .url')).toEqual([
        '1 of 2 entries',
        'GET /Persons?q=Zo%C3%AB',
      ]);
    }
    panel.filter('hush');
    expect(await panel.texts('.url, .note')).toEqual(['No URL matches.']);
  });

  it('shows 100 rows, and finds the others', async () => {
    for (let id = 100; id < 250; id++) put(`/${id}`);
    const panel = mountOn('Cache');
    expect((await panel.texts('.url')).length).toBe(100);
    expect(await panel.texts('.note')).toEqual(['And 50 more. The filter finds them.']);
    panel.filter('249');
    expect(await panel.texts('.url, .note')).toEqual(['GET /249']);
  });

  describe('invalidates', () => {
    it('one entry, and none below it or with a query', async () => {
      put('/a', '/a/1', '/a?q=1');
      const panel = mountOn('Cache');
      panel.click('Invalidate /a');
      expect(await panel.texts('.url')).toEqual(['GET /a/1', 'GET /a?q=1']);
      expect($httpOnce.stats().size).toBe(2);
    });

    it('one of the entries that share a URL, and only its live query asks', async () => {
      const inLanguage = (language) => ({ url: '/a', headers: { Language: language } });
      for (const language of ['de', 'en']) {
        live(inLanguage(language));
        answer('/a', [language]);
      }
      const panel = mountOn('Cache');
      panel.click('Invalidate /a', 1);
      expect(['de', 'en'].map((each) => $httpOnce.peek(inLanguage(each)))).toEqual([
        ['de'],
        undefined,
      ]);
      expect(asked()).toEqual(['/a']);
      expect(await panel.texts('.facts')).toEqual([
        '0 s old · 1 live query',
        '0 s old · 1 live query · no longer stored',
      ]);
      answer('/a', ['new']);
      expect(await panel.texts('.facts')).toEqual(Array(2).fill('0 s old · 1 live query'));
    });

    it('an answer that was restored, in the storage too', async () => {
      const storage = webStorage(new Map());
      const reload = () => {
        bootDevtools('qUtils.persist');
        return $injector.get('$httpPersist')({ storage, match: '/a', shared: true });
      };
      const firstPage = reload();
      ['/a', '/a/1'].forEach((url) => answered(url, []));
      firstPage.stop();
      const secondPage = reload();
      const panel = mountOn('Cache');
      await painted();
      $httpOnce.peek('/a', { ttl: 1000 });
      expect(await panel.texts('.url, .facts')).toEqual(['GET /a', '0 s old · restored']);
      panel.click('Invalidate /a');
      expect([await panel.texts('.url'), storage.items.size]).toEqual([[], 1]);
      secondPage.stop();
    });

    it('and keeps the focus on a row that stays, or else in the view', async () => {
      answered('/live', []);
      put('/plain');
      const panel = mountOn('Cache');
      panel.click('Invalidate /live');
      put('/before', '/z');
      await painted();
      answer('/live', [1]);
      await painted();
      expect(panel.focused()).toBe('Invalidate /live');
      panel.click('Invalidate /plain');
      await painted();
      expect(panel.root.activeElement.getAttribute('role')).toBe('tabpanel');
    });
  });

  it('clears all', async () => {
    const query = answered('/a', []);
    put('/b');
    const panel = mountOn('Cache');
    panel.click('Clear all');
    expect(await panel.texts('.url')).toEqual([]);
    expect([query.value, $httpOnce.stats().size]).toEqual([undefined, 0]);
  });

  it('lists a cleared live query again when its refetch fails', async () => {
    const query = answered('/a', []);
    const panel = mountOn('Cache');
    panel.click('Clear all');
    observe(query.refresh());
    answer('/a', '', 404);
    expect(await panel.texts('.facts')).toEqual(['no response yet · 1 live query']);
  });

  describe('shows data', () => {
    function look(data) {
      if (arguments.length) $httpOnce.put('/a', data);
      const panel = mountOn('Cache');
      panel.click('Data of /a');
      return { ...panel, text: () => panel.shown('pre')[0]?.textContent };
    }

    it('as JSON, which follows the answer until it is closed', async () => {
      const data = { list: [1, 'two\n', null, [], {}], at: new Date(0), is: true };
      const panel = look(data);
      expect(panel.text()).toBe(JSON.stringify(data, null, 2));
      $httpOnce.put('/a', '<p>\n  text</p>');
      await painted();
      expect(panel.text()).toBe('<p>\n  text</p>');
      panel.click('Data of /a');
      expect(panel.text()).toBeUndefined();
    });

    it('as a commit has left it', async () => {
      answered('/a', [person(1)]);
      const panel = look();
      $query.commit((show) => show.patch('/a', person(1, 'Ada')));
      await painted();
      expect(JSON.parse(panel.text())).toEqual([person(1, 'Ada')]);
    });

    it('that JSON cannot hold', async () => {
      const twice = [1];
      const data = {
        twice: [twice, twice],
        others: [undefined, NaN, 1n, () => {}, new Blob(['abc']), new Uint8Array(9), new Error()],
        get broken() {
          throw new Error('no');
        },
      };
      data.self = data;
      expect(await look(data).texts('pre')).toEqual([
        '{ "twice": [ [ 1 ], [ 1 ] ], "others": [ undefined, NaN, 1, [Function], [Blob of size 3], ' +
          '[Uint8Array of size 9], [Error] ], "broken": [Unreadable], "self": [Circular] }',
      ]);
    });

    it('to a depth of 50', () => {
      expect(
        look(nested(5000))
          .text()
          .match(/next|Too deep/g)
          .slice(49),
      ).toEqual(['next', 'Too deep']);
    });

    it('of a $resource, without its bookkeeping', async () => {
      live('/a', { load: () => $resource('/a').get() });
      answer('/a', { id: 1, $$hashKey: 'x', $ref: 2 });
      expect(await look().texts('pre')).toEqual(['{ "id": 1, "$ref": 2 }']);
    });

    it('a part at a time, and reads no further', () => {
      const read = jasmine.createSpy('read');
      const list = Array(2500).fill('x');
      Object.defineProperty(list, 2000, { get: read });
      const panel = look(list);
      expect([panel.text().length, read.calls.count()]).toEqual([10001, 0]);
      panel.click('Show more');
      expect(panel.text().endsWith('"x"\n]')).toBeTrue();
      expect(panel.shown('.look button')).toEqual([]);
      expect(panel.root.activeElement.tagName).toBe('PRE');
    });

    it('but no header, key or user, even where the data is a whole response', async () => {
      $http.defaults.headers.common.Authorization = 'hush';
      $httpOnce.varyBy(() => 'hush');
      live({ url: '/a', key: 'hush' }, { load: () => $http.get('/b') });
      const echo = { url: 'https://ada:hush@example.test/', headers: { Cookie: 'hush' } };
      answer('/b', { echo, table: { headers: ['Name'] } }, 200, 'X-Token: hush');
      const panel = look();
      expect(panel.text()).toContain('"Name"');
      expect(panel.root.innerHTML).not.toContain('hush');
      panel.click('Requests');
      expect(await panel.texts('.url')).toEqual(['GET /b']);
      expect(panel.root.innerHTML).not.toContain('hush');
    });
  });

  describe('lists an optimistic change', () => {
    it('until an answer has it', async () => {
      answered('/persons', [person(1)]);
      const panel = mountOn('Cache');
      expect(await panel.texts('.changes')).toEqual([]);
      renaming()(person(1, 'Ada'));
      const change = 'patch /persons { "id": 1, "name": "Ada" }';
      expect(await panel.texts('.changes li')).toEqual([`${change} being written · 1 live query`]);
      answer('PATCH /persons/1', {});
      expect(await panel.texts('.changes li')).toEqual([
        `${change} written, until the next answer · 1 live query`,
      ]);
      answer('/persons', [person(1, 'Ada')]);
      expect(await panel.texts('.changes')).toEqual([]);
    });

    it('of any kind, until its write fails', async () => {
      const panel = mountOn('Cache');
      const write = $mutation(() => $http.post('/w'), {
        optimistic(arg, show) {
          show.remove('/a', 7);
          show.update(/^\/b/, angular.identity);
          show.update(() => false, angular.identity);
        },
      });
      observe(write());
      expect(await panel.texts('.changes .url')).toEqual([
        'remove /a 7',
        'update /^\\/b/',
        'update (a predicate)',
      ]);
      answer('POST /w', {}, 500);
      expect(await panel.texts('.changes')).toEqual([]);
    });
  });
});
