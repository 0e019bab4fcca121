import { slowStorage, urlsIn, webStorage } from '../support/storages';
import { browser, openTab, useBrowser } from '../support/tabs';

describe('$httpPersist after a reload', () => {
  let storage, tab;
  useBrowser();

  beforeEach(() => {
    storage = webStorage();
    tab = openTab({ storage });
    tab.$httpOnce('/boats');
    tab.answer('/boats', ['old'], 203, 'X-Total-Count: 7\nX-Secret: s3cret');
    browser.now += 10000;
    tab = tab.reload();
  });

  describe('a live query', () => {
    it('shows the answer at once, with its age and headers, and renews it', () => {
      const boats = tab.$query('/boats');
      expect(boats).toEqual(
        jasmine.objectContaining({
          value: ['old'],
          updatedAt: browser.now - 10000,
          loading: false,
          pending: true,
        }),
      );
      expect(
        ['x-total-count', 'X-Secret', 'Link', 'constructor'].map((name) => boats.headers(name)),
      ).toEqual(['7', null, null, null]);
      tab.answer('/boats', ['new']);
      expect(boats.value).toEqual(['new']);
      expect(tab.reload().peek('/boats')).toEqual(['new']);
    });

    it('asks nothing while the answer meets its ttl', () => {
      expect(tab.$query('/boats', { ttl: 10001 }).value).toEqual(['old']);
      expect(tab.asked()).toEqual([]);
    });

    it('renews it once under an endless ttl', () => {
      expect(tab.$query('/boats', { ttl: Infinity }).value).toEqual(['old']);
      tab.answer('/boats', ['new']);
      tab.$query('/boats', { ttl: Infinity });
      expect(tab.asked()).toEqual([]);
    });

    it('keeps it through a failure, as does the storage', () => {
      const boats = tab.$query('/boats');
      tab.answer('/boats', 'down', 503);
      expect([boats.value, boats.error.status]).toEqual([['old'], 503]);
      expect(tab.reload().peek('/boats')).toEqual(['old']);
    });

    [403, 404, 410].forEach((status) =>
      it(`gives it up at a ${status}`, () => {
        tab.$query('/boats');
        tab.answer('/boats', 'no', status);
        expect(tab.peek('/boats')).toBeUndefined();
        expect(urlsIn(storage)).toEqual([]);
      }),
    );

    it('shows open changes on it, and stores none of them', () => {
      const add = tab.$mutation(() => tab.$http.post('/other'), {
        optimistic: (name, show) => show.update('/boats', (boats) => [...boats, name]),
      });
      add('draft');
      expect(tab.$query('/boats').value).toEqual(['old', 'draft']);
      expect(tab.reload().$query('/boats').value).toEqual(['old']);
    });

    it('of pages starts from the first', () => {
      const next = (response, count) => ({ page: count + 1 });
      const feed = tab.$query.pages('/boats', { next, ttl: 60000 });
      expect([feed.value, feed.hasMore]).toEqual([['old'], true]);
      feed.loadMore();
      tab.answer('/boats?page=2', ['more']);
      expect(feed.value).toEqual(['old', 'more']);
    });
  });

  describe('a caller of $httpOnce', () => {
    it('gets it through a ttl that it meets, as a whole response', () => {
      const { value } = tab.outcomeOf(tab.$httpOnce.response('/boats', { ttl: 10001 }));
      expect([value.data, value.status, value.statusText, value.config.url]).toEqual([
        ['old'],
        203,
        'OK',
        '/boats',
      ]);
      expect(value.headers()).toEqual({ 'x-total-count': '7' });
      expect(tab.peek('/boats')).toBe(value.data);
      expect(tab.asked()).toEqual([]);
    });

    it('asks without a ttl, though another has just got it', () => {
      tab.$httpOnce('/boats', { ttl: 60000 });
      expect(tab.$httpOnce.peek('/boats')).toBeUndefined();
      const outcome = tab.outcomeOf(tab.$httpOnce('/boats'));
      expect(tab.peek('/boats')).toEqual(['old']);
      tab.answer('/boats', ['new']);
      expect([outcome.value, tab.peek('/boats')]).toEqual([['new'], ['new']]);
    });

    [{ ttl: 10000 }, { force: true }].forEach((config) =>
      it(`takes it from later callers with ${JSON.stringify(config)}`, () => {
        tab.$httpOnce('/boats', config);
        const later = tab.outcomeOf(tab.$httpOnce('/boats', { ttl: 60000 }));
        tab.answer('/boats', ['new']);
        expect(later.value).toEqual(['new']);
      }),
    );

    it('gets it in an outage, if it is within staleIfError', () => {
      const [patient, strict] = [10000, 9999].map((staleIfError) =>
        tab.outcomeOf(tab.$httpOnce('/boats', { staleIfError })),
      );
      tab.answer('/boats', null, -1);
      expect([patient.value, strict.reason.status]).toEqual([['old'], -1]);
    });
  });

  it('takes an answer from the future for a stale one', () => {
    browser.now -= 11000;
    expect(tab.peek('/boats')).toBeUndefined();
    expect(tab.$query('/boats', { ttl: 60000 }).value).toEqual(['old']);
    expect(tab.asked()).toEqual(['/boats']);
  });

  it('does not make an answer younger by restoring it', () => {
    tab.peek('/boats');
    expect(tab.reload().$query('/boats').updatedAt).toBe(browser.now - 10000);
  });

  [false, true].forEach((isUsed) =>
    it(`an invalidation removes an answer that the page has ${isUsed ? '' : 'not '}used`, () => {
      if (isUsed) tab.peek('/boats');
      tab.$httpOnce.invalidate('/boats');
      expect(tab.peek('/boats')).toBeUndefined();
      expect(urlsIn(storage)).toEqual([]);
    }),
  );

  it('a write removes what it outdates', () => {
    tab.fetch('/harbours');
    tab.$http.put('/boats/1', {});
    tab.answer('/boats/1', {});
    expect(urlsIn(storage)).toEqual(['/harbours']);
  });

  Object.entries({
    'a write': () => tab.$http.put('/boats/1', {}),
    'a mutation': () => tab.$mutation(() => tab.$http.put('/other'), { invalidates: '/boats' })(),
  }).forEach(([what, write]) => {
    it(`${what} that the page leaves behind has the next one show the answer, and renew it`, () => {
      tab.fetch('/harbours');
      write();
      tab.digest();
      tab = tab.reload();
      expect([tab.peek('/boats'), tab.peek('/harbours')]).toEqual([undefined, '/harbours']);
      expect(tab.$query('/boats', { ttl: 60000 }).value).toEqual(['old']);
      expect(tab.asked()).toEqual(['/boats']);
    });

    it(`${what} reaches other tabs when the page is left, unless it has ended`, () => {
      const postedOnLeaving = () => {
        browser.posted.length = 0;
        window.dispatchEvent(new Event('pagehide'));
        return browser.posted.length;
      };
      write();
      tab.digest();
      expect(postedOnLeaving()).toBeGreaterThan(0);
      tab.answer(tab.asked()[0], {});
      expect(postedOnLeaving()).toBe(0);
    });
  });

  it('stop() ends storing, restoring and removing', () => {
    tab.persistence.stop();
    tab.persistence.stop();
    expect(tab.peek('/boats')).toBeUndefined();
    tab.fetch('/harbours');
    tab.$httpOnce.clear();
    expect([urlsIn(storage), browser.channels, browser.posted]).toEqual([['/boats'], [], []]);
  });

  describe('from an asynchronous store', () => {
    beforeEach(() => {
      storage = slowStorage(storage.items);
      tab = tab.reload({ storage });
    });

    it('is ready when all has been read', () => {
      const ready = tab.outcomeOf(tab.persistence.ready.then(() => tab.peek('/boats')));
      storage.flush('getItem');
      tab.digest();
      expect(ready).toEqual({});
      storage.flush();
      tab.digest();
      expect(ready.value).toEqual(['old']);
    });

    it('fills a live query that is waiting, whose promise is still that of its request', () => {
      const boats = tab.$query('/boats');
      const outcome = tab.outcomeOf(boats.promise);
      storage.flush();
      expect([boats.value, boats.loading, boats.pending]).toEqual([['old'], false, true]);
      tab.answer('/boats', ['new']);
      expect([boats.value, outcome.value]).toEqual([['new'], ['new']]);
    });

    it('fills one that has failed, and leaves its error', () => {
      const boats = tab.$query('/boats');
      tab.answer('/boats', null, -1);
      storage.flush();
      expect([boats.value, boats.error.status]).toEqual([['old'], -1]);
    });

    it('does not replace a newer answer', () => {
      const boats = tab.$query('/boats');
      storage.flush('getItem');
      storage.waiting[0].act();
      tab.answer('/boats', ['new']);
      storage.flush();
      expect(boats.value).toEqual(['new']);
    });

    Object.entries({
      invalidated: () => tab.$httpOnce.invalidate('/boats'),
      cleared: () => tab.$httpOnce.clear(),
      refused: () => tab.answer('/boats', 'gone', 404),
    }).forEach(([what, happen]) =>
      it(`does not restore what was ${what} while it was being read`, () => {
        const boats = tab.$query('/boats');
        storage.flush('getItem');
        storage.waiting[0].act();
        happen();
        storage.flush();
        expect([boats.value, tab.peek('/boats')]).toEqual([undefined, undefined]);
        expect(urlsIn(storage)).toEqual([]);
      }),
    );

    describe('that a page leaves', () => {
      afterEach(() => expect(localStorage.getItem('qUtils:keep')).toBeNull());

      /** What still waits in the store is lost. */
      function leave() {
        window.dispatchEvent(new Event('pagehide'));
        storage = slowStorage(storage.items);
        tab = tab.reload({ storage });
      }

      Object.entries({
        'an invalidation': [() => tab.$httpOnce.invalidate('/boats'), ['/harbours']],
        'a 404': [() => (tab.$query('/boats'), tab.answer('/boats', '', 404)), ['/harbours']],
        'clear()': [() => tab.$httpOnce.clear(), []],
        'a mere save': [() => tab.fetch('/boats'), ['/boats', '/harbours']],
      }).forEach(([what, [happen, left]]) =>
        it(`during ${what}, has the right answers for the next`, () => {
          tab.fetch('/harbours');
          storage.flush();
          happen();
          leave();
          storage.flush();
          expect([urlsIn(storage), !!tab.peek('/boats')]).toEqual([left, left.includes('/boats')]);
        }),
      );

      it('twice in a row, does not bring back what was invalidated', () => {
        tab.$httpOnce.invalidate('/boats');
        leave();
        leave();
        storage.flush();
        expect(urlsIn(storage)).toEqual([]);
      });
    });

    it('removes a write that lands after clear()', () => {
      storage.flush();
      tab.fetch('/harbours');
      tab.$httpOnce.clear();
      storage.flush('setItem');
      expect(urlsIn(storage)).toEqual([]);
      storage.flush();
      expect(urlsIn(storage)).toEqual([]);
    });

    it('ends with the last of several answers, and keeps one that follows clear()', () => {
      storage.flush();
      tab.fetch('/boats', 1);
      tab.fetch('/boats', 2);
      tab.$httpOnce.clear();
      tab.fetch('/boats', 3);
      while (storage.waiting.length) storage.waiting.at(-1).reply();
      expect(tab.reload({ storage: webStorage(storage.items) }).peek('/boats')).toBe(3);
    });
  });
});
