import { expectBadArgument, throwing } from '../support/helpers';
import { sizeOf, slowStorage, urlsIn, webStorage } from '../support/storages';
import { browser, openTab, useBrowser } from '../support/tabs';

const DAY = 24 * 60 * 60 * 1000;
const text = (length) => 'x'.repeat(length);

describe('$httpPersist', () => {
  let storage, tab, errors;
  const onError = (error) => errors.push(error);
  useBrowser();

  function fetchInTurn(urls, length, by = tab) {
    urls.forEach((url) => {
      browser.now++;
      by.fetch(url, text(length));
    });
  }

  beforeEach(() => {
    errors = [];
    storage = webStorage();
    tab = openTab({ storage, onError });
  });

  describe('removes', () => {
    it('answers over a day old at the start', () => {
      fetchInTurn(['/a', '/b'], 1);
      browser.now += DAY;
      tab.reload();
      expect(urlsIn(storage)).toEqual(['/b']);
    });

    it('answers over maxAge when they are asked for, or another is stored', () => {
      fetchInTurn(['/a', '/b'], 1);
      tab = tab.reload({ maxAge: 100 });
      browser.now += 101;
      expect(tab.$query('/b').value).toBeUndefined();
      tab.fetch('/c');
      expect(urlsIn(storage)).toEqual(['/c']);
    });

    it('answers from over maxAge in the future', () => {
      tab.fetch('/a');
      browser.now -= DAY + 1;
      tab.reload();
      expect(urlsIn(storage)).toEqual([]);
    });

    it('answers of another version', () => {
      tab.fetch('/a');
      tab = tab.reload({ version: 2 });
      tab.fetch('/b');
      tab.reload({ version: '2' });
      expect(urlsIn(storage)).toEqual(['/b']);
    });

    it('the oldest beyond maxSize, where a renewed answer is a new one', () => {
      tab = tab.reload({ maxSize: 4000 });
      fetchInTurn(['/a', '/b', '/c', '/a', '/d'], 1000);
      expect(urlsIn(storage)).toEqual(['/a', '/c', '/d']);
      tab.reload({ maxSize: sizeOf(storage.items) - 1 });
      expect(urlsIn(storage)).toEqual(['/a', '/d']);
    });

    it('the oldest beyond 2,000,000 characters by default', () => {
      fetchInTurn(['/a', '/b'], 999000);
      expect(urlsIn(storage)).toEqual(['/a', '/b']);
      fetchInTurn(['/c'], 2000);
      expect(urlsIn(storage)).toEqual(['/b', '/c']);
    });

    it('the oldest of all tabs, within a tenth of maxSize for each', () => {
      const tabs = [openTab({ storage, maxSize: 20000 }), openTab({ storage, maxSize: 20000 })];
      for (let index = 100; index < 300; index++) {
        fetchInTurn([`/${index}`], 100, tabs[index % 2]);
        expect(sizeOf(storage.items)).toBeLessThan(24000);
      }
      expect(urlsIn(storage).slice(-50)).toEqual(
        Array.from({ length: 50 }, (_, index) => `/${250 + index}`),
      );
    });

    it('no key but its own', () => {
      const others = ['qUtils', 'qUtils:theme', 'qUtils.mock:db', `app:${'0'.repeat(32)}`];
      others.forEach((key) => storage.items.set(key, 'kept'));
      tab = tab.reload({ maxSize: 1000 });
      tab.fetch('/a');
      tab.$httpOnce.clear();
      expect([...storage.items]).toEqual(others.map((key) => [key, 'kept']));
    });
  });

  it('stores one more answer with one call, and invalidates without reading any', () => {
    fetchInTurn(
      Array.from({ length: 50 }, (_, index) => `/${index}`),
      100,
    );
    storage.calls.length = 0;
    tab.$httpOnce.put('/more', text(100));
    expect(storage.calls).toEqual(['setItem']);
    tab.$httpOnce.invalidate('/7');
    expect(storage.calls).not.toContain('getItem');
  });

  describe('passes over an entry', () => {
    Object.entries({
      'cut short in its data': (entry) => entry.slice(0, -1),
      'cut short in its head': (entry) => entry.slice(0, 20),
      'that is empty': () => '',
      'that is no text': () => ({ data: 1 }),
      'of a newer format': (entry) => entry.replace('"format":1', '"format":2'),
      'with no time': (entry) => entry.replace('arrivedAt', 'other'),
      'with broken data': (entry) => entry.replace(/1234$/, '{{{{'),
      'with a date that is not there': (entry) =>
        entry.replace('"dates":[]', '"dates":[["__proto__","a"]]'),
    }).forEach(([what, damage]) =>
      it(what, () => {
        tab.fetch('/a', 1234);
        const [[key, entry]] = storage.items;
        storage.items.set(key, damage(entry));
        tab.fetch('/b');
        tab = tab.reload();
        expect([tab.peek('/a'), tab.peek('/b'), errors]).toEqual([undefined, '/b', []]);
        expect(storage.items.get(key)).toEqual(damage(entry));
        tab.$httpOnce.clear();
        expect(storage.items.size).toBe(0);
      }),
    );

    it('that it cannot read, until it needs the room', () => {
      tab.fetch('/a');
      storage.items.set(`qUtils:${'0'.repeat(32)}`, text(1000));
      tab.reload({ maxSize: 1000 });
      expect([storage.items.size, urlsIn(storage)]).toEqual([1, ['/a']]);
    });
  });

  describe('goes on', () => {
    it('after an answer over maxSize, which it reports', () => {
      tab = tab.reload({ maxSize: 1000 });
      fetchInTurn(['/a', '/big'], 1);
      tab.fetch('/big', text(1000));
      tab.fetch('/b');
      expect(urlsIn(storage)).toEqual(['/a', '/b']);
      expect(errors.map(String)).toEqual([
        jasmine.stringMatching(/\/big is not stored: it takes \d+ characters, and maxSize is 1000/),
      ]);
    });

    it('after an answer that the storage has no room for', () => {
      storage.quota = 1000;
      fetchInTurn(['/a', '/big'], 1);
      tab.fetch('/big', text(1000));
      tab.fetch('/b');
      expect(urlsIn(storage)).toEqual(['/a', '/b']);
      expect([tab.peek('/big'), errors.map(({ name }) => name)]).toEqual([
        text(1000),
        ['QuotaExceededError'],
      ]);
    });

    const denied = new Error('Denied');
    Object.entries({
      'every access throws': () => new Proxy({}, { get: throwing(denied) }),
      'cannot even be named': () => throwing(denied),
      'rejects every call': () => {
        const reject = () => ({ then: (resolve, fail) => fail(denied) });
        return { keys: reject, getItem: reject, setItem: reject, removeItem: reject };
      },
    }).forEach(([what, create]) =>
      it(`with a storage that ${what}, and warns once`, () => {
        tab = openTab({ storage: create() });
        const boats = tab.$query('/boats');
        tab.answer('/boats', 1);
        tab.$httpOnce.invalidate('/boats');
        tab.answer('/boats', 2);
        expect(boats.value).toBe(2);
        tab.$httpOnce.clear();
        expect(tab.peek('/boats')).toBeUndefined();
        expect(tab.outcomeOf(tab.persistence.ready)).toEqual({ value: undefined });
        expect(tab.warnings()).toEqual([jasmine.stringMatching(/\$httpPersist: Error: Denied/)]);
      }),
    );

    it('when match, a predicate or onError throws', () => {
      const fault = new Error('Fault');
      tab.fetch('/a');
      tab = tab.reload({ match: throwing(fault) });
      tab.$httpOnce.invalidate(throwing(fault));
      tab.fetch('/b');
      tab.digest();
      expect([tab.$httpOnce.peek('/b'), urlsIn(storage)]).toEqual(['/b', []]);
      expect(new Set(tab.logged.splice(0))).toEqual(new Set([fault]));

      tab = openTab({ storage, maxSize: 0, onError: throwing(fault) });
      tab.fetch('/c');
      expect([tab.$httpOnce.peek('/c'), tab.logged.splice(0)]).toEqual(['/c', [fault]]);
    });
  });

  describe('does not restore what was invalidated', () => {
    it('though it could not be removed, and tries again', () => {
      tab.fetch('/a');
      spyOn(storage, 'removeItem').and.throwError('Busy');
      tab.$httpOnce.invalidate('/a');
      expect([tab.peek('/a'), urlsIn(storage)]).toEqual([undefined, ['/a']]);
      storage.removeItem.and.callThrough();
      tab.$httpOnce.invalidate('/other');
      expect(urlsIn(storage)).toEqual([]);
    });

    ['keys', 'getItem'].forEach((method) =>
      it(`though ${method} failed just then`, () => {
        const slow = slowStorage(storage.items);
        const other = openTab({ storage: slow, onError });
        slow.flush();
        tab.fetch('/a');
        other.$httpOnce.invalidate('/a');
        slow.flush(method);
        slow.waiting[0].fail('Busy');
        other.$httpOnce.invalidate('/other');
        slow.flush();
        expect([other.peek('/a'), urlsIn(storage), errors]).toEqual([undefined, [], ['Busy']]);
      }),
    );
  });

  describe('refuses', () => {
    const refuses = (options, words) => expectBadArgument(() => tab.$httpPersist(options), words);

    it('a storage without match', () => refuses({ storage }, 'storage needs match'));

    it('a storage with neither varyBy nor shared', () => {
      tab = openTab(undefined, { user: false });
      refuses({ storage, match: '/' }, 'call $httpOnce.varyBy first, or give shared: true');
      tab.$httpPersist({ storage: () => storage, match: '/', shared: true });
      tab.fetch('/a');
      expect(urlsIn(storage)).toEqual(['/a']);
    });

    it('a function that gives no storage', () =>
      refuses({ storage: () => {}, match: '/' }, 'what storage returns must be a Web Storage'));

    [
      { storage: 'localStorage' },
      { storage: { getItem() {}, setItem() {}, removeItem() {} } },
      { match: [''] },
      { shared: 1 },
      { name: '' },
      { version: {} },
      { maxAge: -1 },
      { maxSize: '1' },
      { headers: 'Link' },
      { onError: true },
    ].forEach((options, index) =>
      it(`bad option ${index}, by its name`, () =>
        refuses(options, `${Object.keys(options)} must be`)),
    );
  });

  it('warns of an unknown option', () => {
    tab.$httpPersist({ maxage: 1 });
    expect(tab.warnings()).toEqual([jasmine.stringMatching(/unknown option "maxage".*maxAge/)]);
  });

  it('warns of a storage that is undefined, as after a slip in its name', () => {
    tab.$httpPersist({ storage: window.localForage, match: '/' });
    expect(tab.warnings()).toEqual([jasmine.stringMatching('storage is undefined')]);
  });

  it('takes null, which some browsers have for localStorage, for no storage', () => {
    tab = openTab({ storage: null });
    expect(tab.outcomeOf(tab.persistence.ready)).toEqual({ value: undefined });
  });
});
