import fc from 'fast-check';
import { throwing } from '../support/helpers';
import sample from './storage-v1.json';

const KEY = 'qUtils.mock:db:/';
const blog = () => ({ posts: [{ id: 1 }], comments: [{ id: 1, postId: 1 }], profile: { a: 1 } });

function createStorage(entries = {}) {
  return {
    entries: { ...entries },
    getItem(key) {
      return this.entries[key] ?? null;
    },
    setItem(key, value) {
      this.entries[key] = value;
    },
    removeItem(key) {
      delete this.entries[key];
    },
  };
}

/** An app of its own, as after a reload or in another tab. `serve` is given its `$mockCrud`. */
function openApp(serve) {
  const { get } = angular.injector(['ng', 'ngMock', 'qUtils.mock'], true);
  const warnings = spyOn(get('$log'), 'warn').calls;
  return {
    ...serve(get('$mockCrud')),
    warnings: () => warnings.allArgs().flat(),
    send(method, url, data) {
      let response;
      const keep = (outcome) => (response = outcome);
      get('$http')({ method, url, data }).then(keep, keep);
      get('$httpBackend').flush();
      return response;
    },
  };
}

describe('the storage of $mockCrud', () => {
  let storage;
  beforeEach(() => (storage = createStorage({ other: 'kept' })));
  const openTab = (data = blog()) => openApp(($mockCrud) => $mockCrud.db(data, { storage }));

  it('wins over the data after a reload, next id included, until reset()', () => {
    const open = (url, data) => openApp(($mockCrud) => $mockCrud(url, { data, storage }));
    const first = open('/persons', [{ id: 1 }]);
    first.send('POST', '/persons', {});
    first.send('DELETE', '/persons/2');

    const second = open('p%65rsons/', [{ id: 50 }]);
    expect([second.all(), second.send('POST', '/persons', {}).data]).toEqual([
      [{ id: 1 }],
      { id: 3 },
    ]);
    expect(open('/pets', []).all()).toEqual([]);
    second.reset();
    expect([second.all(), storage.entries]).toEqual([[{ id: 50 }], { other: 'kept' }]);
    expect(second.send('POST', '/persons', {}).data.id).toBe(51);
  });

  it('is not written by a read or a refused write', () => {
    const tab = openTab();
    tab.send('GET', '/posts');
    tab.send('PUT', '/posts/9', {});
    tab.send('POST', '/posts', '[]');
    expect(storage.entries).toEqual({ other: 'kept' });
  });

  it('is parsed again only when another tab has changed it', () => {
    const tab = openTab();
    tab.send('POST', '/posts', {});
    const parse = spyOn(JSON, 'parse').and.callThrough();
    tab.send('GET', '/posts');
    expect(parse).not.toHaveBeenCalledWith(storage.entries[KEY]);
  });

  it('lets tabs that act in turn behave as one server', () => {
    const step = fc.record({
      tab: fc.nat(2),
      line: fc.constantFrom(
        ...['POST /posts', 'POST /posts', 'POST /posts/#/comments', 'PATCH /posts/#'],
        ...['DELETE /posts/#', 'PUT /comments/#', 'PATCH /profile', 'GET /profile'],
        ...['GET /posts?_embed=comments', 'GET /comments/#', 'reload', 'reset'],
      ),
      id: fc.integer({ min: 1, max: 3 }),
    });
    const play = (steps) => {
      storage = createStorage();
      const tabs = [openTab(), openTab(), openTab()];
      const alone = openApp(($mockCrud) => $mockCrud.db(blog()));
      steps.forEach(({ tab, line, id }, turn) => {
        if (line === 'reload') return (tabs[tab] = openTab());
        if (line === 'reset') return [tabs[tab], alone].forEach((app) => app.reset());
        const [got, wanted] = [tabs[tab], alone].map((app) =>
          app.send(...line.replace('#', id).split(' '), { [`turn${turn}`]: true }),
        );
        expect([got.status, got.data]).withContext(line).toEqual([wanted.status, wanted.data]);
      });
      expect(tabs.map((tab) => tab.all())).toEqual(Array(3).fill(alone.all()));
    };
    const options = { seed: SETTINGS.seed, numRuns: Math.ceil(SETTINGS.schedules / 10) };
    fc.sample(fc.array(step, { minLength: 25, maxLength: 25 }), options).forEach(play);
  });

  it('takes a new resource from the data, and keeps one that only another tab serves', () => {
    const older = openTab({ posts: [] });
    older.send('POST', '/posts', {});
    const newer = openTab({ posts: [], ['__proto__']: [{ id: 1 }] });
    newer.send('POST', '/__proto__', {});
    older.send('POST', '/posts', {});
    const both = [{ id: 1 }, { id: 2 }];
    expect(Object.entries(newer.all())).toEqual([
      ['posts', both],
      ['__proto__', both],
    ]);
    expect(Object.keys(older.all())).toEqual(['posts']);
  });

  for (const earlierWrites of [0, 1]) {
    it(`answers 507 when full, and changes nothing, after ${earlierWrites} writes`, () => {
      const tab = openTab();
      if (earlierWrites) tab.send('PATCH', '/profile', { b: 2 });
      const before = [tab.all(), { ...storage.entries }];
      const setItem = spyOn(storage, 'setItem').and.callFake(
        throwing(new DOMException('over quota', 'QuotaExceededError')),
      );
      for (const line of ['POST /posts', 'PUT /comments/1', 'DELETE /posts/1', 'PUT /profile']) {
        const { status, statusText, data } = tab.send(...line.split(' '), {});
        expect([status, statusText, data]).toEqual([
          507,
          'Insufficient Storage',
          { error: 'the storage is full, so nothing was changed: over quota' },
        ]);
        expect([tab.all(), storage.entries]).toEqual(before);
      }
      setItem.and.callThrough();
      expect(tab.send('POST', '/posts', {}).data.id).toBe(2);
    });
  }

  describe('that cannot be read', () => {
    const holding = (data) => JSON.stringify({ version: 1, data });
    const posts = (records, nextId = 5) => holding({ posts: { nextId, records } });
    const deep = `${'{"a":'.repeat(501)}1${'}'.repeat(501)}`;
    [
      ['', 'JSON'],
      ['{"version":1,"da', 'JSON'],
      ['null', 'its version must be 1, got undefined'],
      ['{"version":2,"data":{}}', 'its version must be 1, got 2'],
      [holding([]), 'data must be a plain object'],
      [holding({ posts: { fields: {} } }), 'data.posts.records must be an array'],
      [holding({ profile: { nextId: 1, records: [] } }), 'data.profile.fields must be'],
      [posts([], '5'), 'data.posts.nextId must be a positive integer, got "5"'],
      [posts([null]), 'data.posts.records[0] must be a plain object'],
      [posts([{}]), 'data.posts.records[0].id must be a string or a number'],
      [posts([{ id: 1 }, { id: 1 }]), 'has id 1 twice'],
      [posts([JSON.parse(deep)]), 'more than 500 levels'],
    ].forEach(([entry, cause], index) => {
      it(`is reported once, and left until reset(): ${index}, ${cause}`, () => {
        storage.entries[KEY] = entry;
        const tab = openTab();
        expect([tab.warnings().length, tab.all()]).toEqual([1, blog()]);
        tab.send('POST', '/posts', {});
        expect([tab.all().posts.length, storage.entries[KEY]]).toEqual([2, entry]);
        expect(tab.warnings()).toEqual([jasmine.stringContaining(cause)]);
        expect(tab.warnings()[0]).toContain(`[$qUtils:storage] $mockCrud: cannot read "${KEY}"`);
        tab.reset();
        tab.send('DELETE', '/posts/1');
        expect(openTab().all().posts).toEqual([]);
      });
    });

    it('is left when it appears later, and used again once another tab has reset it', () => {
      const tab = openTab();
      tab.send('POST', '/posts', {});
      storage.entries[KEY] = '{"version":2}';
      expect([tab.send('POST', '/posts', {}).data.id, storage.entries[KEY]]).toEqual([
        3,
        '{"version":2}',
      ]);
      openTab().reset();
      tab.send('DELETE', '/posts/1');
      expect([openTab().all().posts, tab.warnings().length]).toEqual([[], 1]);
    });

    it('may be a storage that is blocked', () => {
      const blocked = throwing('denied');
      storage = { getItem: blocked, setItem: blocked, removeItem: blocked };
      const tab = openTab();
      expect([tab.send('POST', '/posts', {}).status, tab.all().posts.length]).toEqual([201, 2]);
      tab.reset();
      expect([tab.all(), tab.warnings()]).toEqual([
        blog(),
        [jasmine.stringMatching(/cannot read.*denied/), jasmine.stringMatching(/cannot remove/)],
      ]);
    });
  });

  // The sample is what users have in their browsers. Add samples beside it, and never edit it.
  describe('in format 1', () => {
    const openBoth = () => [
      openApp(($mockCrud) => $mockCrud('/persons', { idKey: 'key', storage })),
      openApp(($mockCrud) =>
        $mockCrud.db({ posts: [], comments: [], profile: {} }, { baseUrl: '/api', storage }),
      ),
    ];

    it('opens from the committed sample', () => {
      storage = createStorage(sample);
      const [persons, api] = openBoth();
      expect(JSON.stringify(persons.all())).toBe(
        '[{"key":1,"name":"Ada"},{"key":"é/2","__proto__":"Bo"}]',
      );
      expect(api.all()).toEqual({ ...blog(), profile: { name: 'Blog' } });
      expect(persons.send('POST', '/persons', {}).data).toEqual({ key: 4 });
      expect(api.send('POST', '/api/posts', {}).data).toEqual({ id: 3 });
      expect([...persons.warnings(), ...api.warnings()]).toEqual([]);
    });

    it('is what is written today', () => {
      storage = createStorage();
      const [persons, api] = openBoth();
      const bodies = ['{"key":1,"name":"Ada"}', '{"key":"é/2","__proto__":"Bo"}', '{"key":3}'];
      bodies.forEach((body) => persons.send('POST', '/persons', body));
      persons.send('DELETE', '/persons/3');
      [1, 2].forEach(() => api.send('POST', '/api/posts', {}));
      api.send('POST', '/api/posts/1/comments', { id: 1 });
      api.send('DELETE', '/api/posts/2');
      api.send('PUT', '/api/profile', { name: 'Blog' });
      expect(storage.entries).toEqual(sample);
    });
  });
});
