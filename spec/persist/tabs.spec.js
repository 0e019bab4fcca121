import { throwing } from '../support/helpers';
import { slowStorage, urlsIn, webStorage } from '../support/storages';
import { browser, deliver, openTab, useBrowser } from '../support/tabs';

describe('$httpPersist in several tabs', () => {
  let storage, one, two;
  useBrowser();

  describe('without a storage', () => {
    const URLS = ['/boats', '/boats/1', '/boats/2', '/boats?q=a', '/harbours'];
    const dropped = () => URLS.filter((url) => two.peek(url) === undefined);

    beforeEach(() => {
      [one, two] = [openTab({}), openTab({})];
      URLS.forEach((url) => two.fetch(url));
    });

    Object.entries({
      'a URL': [() => one.$httpOnce.invalidate('/boats'), URLS.slice(0, 4)],
      'a RegExp': [() => one.$httpOnce.invalidate(/S\/\d/gi), ['/boats/1', '/boats/2']],
      'a write': [
        () => (one.$http.put('/boats/1', {}), one.answer('/boats/1', {})),
        ['/boats', '/boats/1', '/boats?q=a'],
      ],
      'a predicate, as just the URLs that it matched': [
        () => (
          one.fetch('/boats'),
          one.fetch('/harbours'),
          one.$httpOnce.invalidate((url) => /boats/.test(url))
        ),
        ['/boats'],
      ],
      'a predicate that matched only a failed live query': [
        () => (
          one.$query('/boats'),
          one.answer('/boats', '', 500),
          one.$httpOnce.invalidate(() => true)
        ),
        ['/boats'],
      ],
      'clear()': [() => one.$httpOnce.clear(), URLS],
    }).forEach(([what, [act, expected]]) =>
      it(`passes on ${what}, with no echo`, () => {
        openTab({});
        act();
        deliver();
        expect([dropped(), browser.posted.length]).toEqual([expected, 1]);
      }),
    );

    it('passes on a key, and a relative URL as it is resolved here', () => {
      two.fetch('/named', 1, { key: 'mine' });
      one.$httpOnce.invalidate('mine');
      const base = document.head.appendChild(
        Object.assign(document.createElement('base'), { href: '/boats/' }),
      );
      one.$httpOnce.invalidate('2');
      base.remove();
      deliver();
      expect([two.peek('/named', { key: 'mine' }), dropped()]).toEqual([undefined, ['/boats/2']]);
    });

    it('makes a live query ask, or empties it, with no digest of the app', () => {
      const boats = two.$query('/boats');
      let shown;
      two.get('$rootScope').$watch(() => (shown = boats.value));
      two.digest();
      one.$httpOnce.invalidate('/boats');
      deliver();
      expect(two.requests.length).toBe(1);
      one.$httpOnce.clear();
      deliver();
      expect([shown, two.requests.length]).toEqual([undefined, 0]);
    });

    it("calls onClear for another tab's clear() alone, and passes on nothing that it does", () => {
      const onClear = jasmine.createSpy().and.callFake(() => three.$httpOnce.clear());
      const three = openTab({ onClear });
      three.$httpOnce.clear();
      one.$httpOnce.clear();
      deliver();
      expect([onClear.calls.count(), browser.posted.length]).toEqual([1, 2]);
    });

    it('keeps apart apps of another name', () => {
      openTab({ name: 'other' }).$httpOnce.clear();
      deliver();
      expect(dropped()).toEqual([]);
    });

    it('has no echo between several calls in one app, and lasts until the last has stopped', () => {
      const extra = [one, two].flatMap((tab) => [
        tab.$httpPersist(),
        tab.$httpPersist({ name: 'other' }),
      ]);
      one.$httpOnce.invalidate('/harbours');
      one.fetch('/harbours');
      deliver();
      expect([one.peek('/harbours'), browser.posted.length]).toEqual(['/harbours', 2]);
      extra.forEach(({ stop }) => stop());
      one.$httpOnce.invalidate('/boats/1');
      deliver();
      expect(dropped()).toEqual(['/boats/1', '/harbours']);
    });

    it('ignores a message that makes no sense', () => {
      const stranger = new BroadcastChannel('qUtils');
      [
        ...[undefined, null, 'clear', 7, [], {}, new Date(), { type: 'newer', urls: ['/boats'] }],
        ...[undefined, '/boats', [''], [null], ['/boats', 1], Array(1)].map((urls) => ({
          type: 'below',
          urls,
        })),
        { type: 'written', urls: [{}] },
        { type: 'pattern', source: '(', flags: '' },
        { type: 'pattern', source: '.', flags: '?' },
        { type: 'pattern' },
      ].forEach((message) => stranger.postMessage(message));
      deliver();
      expect(dropped()).toEqual([]);
    });

    it('closes its channel with the app', () => {
      one.close();
      expect(browser.channels.length).toBe(1);
    });
  });

  describe('with a storage', () => {
    beforeEach(() => {
      storage = webStorage();
      [one, two] = [openTab({ storage }), openTab({ storage })];
    });

    it('keeps what each has stored', () => {
      one.fetch('/a');
      two.fetch('/b');
      one.fetch('/c');
      expect(urlsIn(storage)).toEqual(['/a', '/b', '/c']);
      expect(one.peek('/b')).toBe('/b');
    });

    it('invalidates what a tab that has closed stored meanwhile', () => {
      two.fetch('/a');
      two.fetch('/b');
      two.close();
      one.$httpOnce.invalidate('/a');
      expect(urlsIn(storage)).toEqual(['/b']);
    });

    it('does not take back an old answer from a tab that had not heard yet', () => {
      two.$httpOnce('/a');
      one.$httpOnce.invalidate('/a');
      two.answer('/a', 'old');
      expect(one.peek('/a')).toBeUndefined();
      deliver();
      expect(urlsIn(storage)).toEqual([]);
    });

    it('passes on what a predicate finds in a slow storage', () => {
      const slow = slowStorage(storage.items);
      two.fetch('/a');
      openTab({ storage: slow }).$httpOnce.invalidate((url) => url === '/a');
      slow.flush();
      deliver();
      expect([two.peek('/a'), urlsIn(storage)]).toEqual([undefined, []]);
    });

    it('wipes the storage of a tab that has its own', () => {
      const own = webStorage();
      openTab({ storage: own }).fetch('/a');
      one.$httpOnce.clear();
      deliver();
      expect(urlsIn(own)).toEqual([]);
    });

    it('keeps no answer that was asked for before clear(), whenever it comes', () => {
      [one, two].forEach((tab) => ['/early', '/late'].forEach((url) => tab.$httpOnce(url)));
      one.$httpOnce.clear();
      [one, two].forEach((tab) => tab.answer('/early', 'hers'));
      deliver();
      two.user = 'bob';
      two.digest();
      two.user = 'ann';
      [one, two].forEach((tab) => tab.answer('/late', 'hers'));
      expect(urlsIn(storage)).toEqual([]);
    });

    describe('after clear() in another', () => {
      beforeEach(() => {
        one.$httpOnce.clear();
        deliver();
      });

      it('stores nothing until its user changes', () => {
        two.fetch('/a');
        two.$httpOnce.clear();
        two.fetch('/b');
        expect(urlsIn(storage)).toEqual([]);
        two.user = 'bob';
        two.$httpOnce.put('/c', 1);
        expect(urlsIn(storage)).toEqual(['/c']);
      });

      it('stores again when the same user has logged out and in', () => {
        two.user = null;
        two.digest();
        two.user = 'ann';
        two.fetch('/a');
        expect(urlsIn(storage)).toEqual(['/a']);
      });

      it('takes a varyBy that throws for nobody', () => {
        const remove = two.$httpOnce.varyBy(throwing(new Error('No user')));
        two.digest();
        remove();
        two.fetch('/a');
        expect(urlsIn(storage)).toEqual(['/a']);
      });

      it('leaves no watcher once it has stopped', () => {
        two.persistence.stop();
        expect(two.get('$rootScope').$$watchers.length).toBe(0);
      });

      it('the tab that cleared stores on, and so does one with shared', () => {
        const shared = openTab({ storage, shared: true });
        one.$httpOnce.clear();
        deliver();
        one.fetch('/a');
        shared.fetch('/b');
        expect(urlsIn(storage)).toEqual(['/a', '/b']);
      });
    });

    it('works where there is no BroadcastChannel, or it is forbidden', () => {
      window.BroadcastChannel = undefined;
      openTab({ storage }).fetch('/a');
      window.BroadcastChannel = function () {
        throw new Error('Forbidden');
      };
      const tab = openTab({ storage });
      expect([tab.peek('/a'), tab.warnings()]).toEqual([
        '/a',
        [jasmine.stringMatching('Forbidden')],
      ]);
    });
  });
});
