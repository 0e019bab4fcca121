import { sha256 } from '../../src/persist/sha256';
import { intercepting } from '../support/modules';
import { urlsIn, webStorage } from '../support/storages';
import { openTab, useBrowser } from '../support/tabs';

describe('what $httpPersist stores', () => {
  let storage, tab;
  const allText = () => [...storage.items].flat().join();
  useBrowser();

  beforeEach(() => {
    storage = webStorage();
    tab = openTab({ storage });
  });

  [
    ['/boats', ['/boats', '/boats/1']],
    [/\d$/, ['/boats/1', '/boats2']],
    [(url) => url === '/boats2', ['/boats2']],
    [
      ['/boats/1', /2/],
      ['/boats/1', '/boats2'],
    ],
  ].forEach(([match, stored]) =>
    it(`goes by the match ${match}`, () => {
      tab = tab.reload({ match });
      ['/boats', '/boats/1', '/boats2'].forEach((url) => tab.fetch(url));
      expect(urlsIn(storage)).toEqual(stored);
    }),
  );

  it('is not restored once match has left it out', () => {
    tab.fetch('/boats');
    expect(tab.reload({ match: '/harbours' }).peek('/boats')).toBeUndefined();
  });

  Object.entries({
    'a POST': { method: 'POST' },
    'a POST under a key': { method: 'POST', key: 'search' },
    'a GET with a body': { data: { q: 1 } },
    'a binary answer': { responseType: 'blob' },
    'a response transform': { transformResponse: (text) => text },
    'a request transform': { transformRequest: [] },
  }).forEach(([what, config]) =>
    it(`leaves out ${what}, and restores nothing for it`, () => {
      tab.fetch('/boats', 'plain');
      tab.fetch('/boats', 'other', config);
      tab = tab.reload();
      expect([storage.items.size, tab.peek('/boats'), tab.peek('/boats', config)]).toEqual([
        1,
        'plain',
        undefined,
      ]);
    }),
  );

  it('leaves out what load gives, and what an interceptor makes of a failure', () => {
    tab = openTab(
      { storage },
      { modules: [intercepting({ responseError: (failure) => failure })] },
    );
    tab.$query('/boats', { load: () => ['loaded'] });
    tab.$httpOnce('/harbours');
    tab.answer('/harbours', 'down', 500);
    expect(urlsIn(storage)).toEqual([]);
  });

  it('tells requests apart by query, headers, type, credentials and key', () => {
    const configs = [
      {},
      { params: { a: 1, b: 2 } },
      { headers: { 'Accept-Language': 'nb' } },
      { headers: { 'Accept-Language': () => 'sv' } },
      { responseType: 'text' },
      { responseType: 'json' },
      { withCredentials: true },
      { key: 'mine' },
    ];
    configs.forEach((config, index) => tab.fetch('/boats', [index], config));
    tab = tab.reload();
    expect(configs.map((config) => tab.peek('/boats', config))).toEqual(
      configs.map((_, index) => [index]),
    );
    expect(tab.peek('/boats', { params: { b: '2', a: '1' } })).toEqual([1]);
    expect(tab.peek('/boats?cachebuster', { key: 'mine' })).toEqual([7]);
    tab.$httpOnce.invalidate('mine');
    expect(storage.items.size).toBe(7);
  });

  it('finds an answer whatever transforms the page has met before', () => {
    tab.$httpOnce.peek('/other', { transformResponse: () => {}, transformRequest: () => {} });
    tab.fetch('/boats');
    expect(tab.reload().peek('/boats')).toBe('/boats');
  });

  [
    0,
    false,
    null,
    '',
    'two\nlines \ud83d',
    { $id: 1, __proto__: null },
    JSON.parse('{"__proto__":1}'),
  ].forEach((data) =>
    it(`gives back ${JSON.stringify(data)}`, () => {
      tab.$httpOnce.put('/value', data);
      expect(JSON.stringify(tab.reload().peek('/value'))).toBe(JSON.stringify(data));
    }),
  );

  it('is the answer as it arrived, whatever callers do to it', () => {
    tab.$httpOnce('/boats', { select: (boats) => boats.reverse().pop() });
    tab.answer('/boats', [1, 2]);
    expect(tab.reload().peek('/boats')).toEqual([1, 2]);
  });

  it('has no key of ng-repeat, and no field that is undefined', () => {
    tab.$httpOnce.put('/boats', [{ id: 1, $$hashKey: 'object:3', name: undefined }]);
    expect(tab.reload().peek('/boats')).toEqual([{ id: 1 }]);
  });

  it('gives back the dates that an interceptor made, and no others', () => {
    const text = '2001-02-03T04:05:06.000Z';
    const revive = ({ data }) => data.map((boat) => ({ ...boat, built: new Date(boat.built) }));
    tab = openTab({ storage }, { modules: [intercepting({ response: revive })] });
    tab.fetch('/boats', [{ built: text, note: text }]);
    tab.$httpOnce.put('/now', new Date(text));
    tab = tab.reload();
    expect(tab.peek('/boats')).toEqual([{ built: new Date(text), note: text }]);
    expect(tab.peek('/now')).toEqual(new Date(text));
  });

  const cyclic = {};
  cyclic.self = cyclic;
  Object.entries({
    'an instance': [[{ owner: new (class Person {})() }], /hold data\.0\.owner$/],
    'a list with a field': [Object.assign([], { total: 1 }), /hold data\.total$/],
    'a function': [{ save() {} }, /hold data\.save$/],
    'a bad date': [[new Date(NaN)], /hold data\.0$/],
    NaN: [{ sum: NaN }, /hold data\.sum$/],
    'a cycle': [cyclic, /circular|cyclic/],
  }).forEach(([what, [data, cause]]) =>
    it(`warns once of ${what}, and removes the answer that it replaces`, () => {
      tab.fetch('/boats');
      tab.$httpOnce.put('/boats', data);
      tab.$httpOnce.put('/boats', data);
      const warnings = tab.warnings();
      expect(warnings).toEqual([jasmine.stringMatching(cause)]);
      expect(warnings[0]).toContain('the answer of /boats is not stored');
      expect([tab.peek('/boats'), urlsIn(storage)]).toEqual([data, []]);
    }),
  );

  it('has X-Total-Count and Link by default', () => {
    tab.$httpOnce('/boats');
    tab.answer('/boats', [], 200, 'X-Total-Count: 7\nLink: </next>\nETag: "1"');
    tab = tab.reload();
    const { value } = tab.outcomeOf(tab.$httpOnce.response('/boats', { ttl: 1 }));
    expect(value.headers()).toEqual({ 'x-total-count': '7', link: '</next>' });
  });

  it("may be in the browser's sessionStorage", () => {
    tab = tab.reload({ storage: sessionStorage });
    tab.fetch('/boats');
    tab = tab.reload();
    expect([tab.peek('/boats'), sessionStorage.length]).toEqual(['/boats', 1]);
    tab.$httpOnce.clear();
    expect(sessionStorage.length).toBe(0);
  });

  it('has the response headers that were named, and no others', () => {
    tab = tab.reload({ headers: ['ETag'] });
    tab.$httpOnce('/boats');
    tab.answer('/boats', [], 200, 'etag: "1"\nLink: next');
    expect(allText()).not.toContain('next');
    expect(tab.reload().$query('/boats').headers('ETag')).toBe('"1"');
  });

  describe('for each user', () => {
    it('is apart, and shows neither the user nor a request header', () => {
      tab.user = 'ann@example.com';
      tab.fetch('/me', 'hers', { headers: { Authorization: 'Bearer t0ken' } });
      expect(allText()).not.toMatch(/ann@|t0ken/);
      tab = tab.reload();
      expect(tab.peek('/me', { headers: { Authorization: 'Bearer other' } })).toBeUndefined();
      expect(tab.peek('/me', { headers: { authorization: 'Bearer t0ken' } })).toBe('hers');
      tab.user = 'bob@example.com';
      expect(tab.peek('/me', { headers: { Authorization: 'Bearer t0ken' } })).toBeUndefined();
    });

    [undefined, null].forEach((nobody) =>
      it(`is nothing while any varyBy value is ${nobody}`, () => {
        tab.$httpOnce.varyBy(() => 'tenant');
        tab.user = nobody;
        tab.fetch('/me');
        expect(urlsIn(storage)).toEqual([]);
      }),
    );

    it('is not even looked for while a varyBy value is null', () => {
      tab.user = null;
      storage.calls.length = 0;
      expect([tab.peek('/me'), storage.calls]).toEqual([undefined, []]);
    });

    it('is nothing once the last varyBy has been removed', () => {
      tab = openTab(undefined, { user: false });
      const remove = tab.$httpOnce.varyBy(() => 'ann');
      tab.$httpPersist({ storage, match: '/' });
      remove();
      tab.fetch('/me');
      expect(urlsIn(storage)).toEqual([]);
    });

    it('shows in a live query as soon as the user is known', () => {
      tab.fetch('/me', 'hers');
      tab = openTab({ storage }, { user: null });
      const me = tab.$query('/me');
      expect(me.value).toBeUndefined();
      tab.user = 'ann';
      tab.digest();
      expect(me.value).toBe('hers');
    });
  });

  it('with shared, goes to every user and token, and to nobody, but not to another language', () => {
    tab = tab.reload({ shared: true });
    tab.fetch('/types', 'all', { headers: { Authorization: 'a' } });
    tab = tab.reload();
    tab.user = null;
    expect(tab.peek('/types', { headers: { Authorization: 'b' } })).toBe('all');
    expect(tab.peek('/types', { headers: { 'Accept-Language': 'nb' } })).toBeUndefined();
  });

  it("does not share a user's answer when shared is turned on", () => {
    tab.fetch('/me');
    expect(tab.reload({ shared: true }).peek('/me')).toBeUndefined();
  });

  it("has keys by the SHA-256 that the browser's own gives", async () => {
    for (let length = 0; length < 70; length++) {
      const units = Array.from({ length }, (_, index) => (index * 40503 + length) % 0x10000);
      const bytes = new Uint8Array(units.flatMap((unit) => [unit >> 8, unit & 255]));
      const digest = new Uint8Array(await crypto.subtle.digest('SHA-256', bytes));
      const hex = [...digest].map((byte) => byte.toString(16).padStart(2, '0')).join('');
      expect(sha256(String.fromCharCode(...units))).toBe(hex);
    }
  });
});
