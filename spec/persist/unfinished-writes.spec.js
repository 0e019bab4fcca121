import { throwing } from '../support/helpers';
import { withValue } from '../support/modules';
import { sharing } from '../support/share';
import { slowStorage, webStorage } from '../support/storages';
import { browser, deliver, openTab, useBrowser } from '../support/tabs';

const NOTE = 'qUtils:writes';

describe('a page that is left during a write', () => {
  useBrowser();
  afterEach(() => [localStorage, sessionStorage].forEach((each) => each.removeItem(NOTE)));

  const WRITES = {
    $mutation: (tab) =>
      tab.$mutation(() => tab.$http.patch('/rename'), { invalidates: '/boats' })(),
    invalidateOnWrite: (tab) => tab.$http.patch('/boats/1'),
  };

  /** `pagehide` reaches all the apps of this window, of which only one has a write. */
  function leave(tab, write) {
    write(tab);
    tab.digest();
    window.dispatchEvent(new Event('pagehide'));
    tab.close();
    deliver();
  }

  /** Karma takes `beforeunload` for a reload of its own page. */
  function beginToLeave() {
    const { onbeforeunload } = window;
    window.onbeforeunload = null;
    window.dispatchEvent(new Event('beforeunload'));
    window.onbeforeunload = onbeforeunload;
  }

  /** As in Firefox, the request fails after `beforeunload` and before `pagehide`. */
  const aborted = (write) => (tab) => {
    write(tab).catch(angular.noop);
    tab.digest();
    beginToLeave();
    tab.requests.at(-1).finish(-1, null, null, '', 'error');
  };

  function wait(tab, ms) {
    browser.now += ms;
    tab.get('$browser').defer.flush(ms);
  }

  function showing(tab, value) {
    const query = tab.$query('/boats', { ttl: 1e9 });
    tab.answer('/boats', value);
    return query;
  }

  const isFreshIn = ({ items }) =>
    [...items.values()].some(
      (text) => text.includes('"url":"/boats"') && !text.includes('"outdated"'),
    );

  for (const [way, write] of Object.entries(WRITES)) {
    describe(`of ${way}`, () => {
      it('makes another tab refetch at once, and again five seconds later', () => {
        const other = openTab({});
        const query = showing(other, 'old');
        leave(openTab({}), write);
        other.answer('/boats', 'old');
        wait(other, 4999);
        expect(other.asked()).toEqual([]);
        wait(other, 1);
        other.answer('/boats', 'new');
        expect(query.value).toBe('new');
      });

      for (const [kind, create] of Object.entries({
        'no storage': () => null,
        'a Web Storage': webStorage,
      })) {
        it(`makes the next page refetch five seconds after its start, with ${kind}`, () => {
          const options = { storage: create() };
          leave(openTab(options), write);
          const next = openTab(options);
          const query = showing(next, 'old');
          wait(next, 5000);
          next.answer('/boats', 'new');
          expect(query.value).toBe('new');
          expect((options.storage ?? sessionStorage).getItem(NOTE)).toBeNull();
        });
      }

      it('makes the next page refetch, though the browser aborted the write first', () => {
        const storage = webStorage();
        leave(openTab({ storage }), aborted(write));
        const next = openTab({ storage });
        const query = showing(next, 'old');
        wait(next, 5000);
        next.answer('/boats', 'new');
        expect(query.value).toBe('new');
      });

      it('makes another tab refetch, though the browser aborted the write first', () => {
        const other = openTab({});
        showing(other, 'old');
        leave(openTab({}), aborted(write));
        other.answer('/boats', 'old');
        wait(other, 5000);
        expect(other.asked()).toEqual(['/boats']);
      });

      it('lets nothing be persisted as fresh until then', () => {
        const storage = webStorage();
        const [tab, other] = [openTab({ storage }), openTab({ storage })];
        showing(other, 'old');
        leave(tab, write);
        other.answer('/boats', 'old');
        expect(isFreshIn(storage)).toBe(false);
        const next = openTab({ storage });
        showing(next, 'old');
        expect(isFreshIn(storage)).toBe(false);
        wait(next, 5000);
        next.answer('/boats', 'new');
        expect(isFreshIn(storage)).toBe(true);
      });

      it('or not, persists a response that arrives during the write as stale', () => {
        const storage = webStorage();
        const tab = openTab({ storage });
        write(tab);
        tab.fetch('/boats');
        expect(tab.reload().peek('/boats')).toBeUndefined();
        expect(storage.length).toBe(1);
      });
    });
  }

  for (const [verb, optimistic] of Object.entries({
    patch: (_, show) => show.patch('/boats', { id: 1, name: 'Tern' }),
    merge: (_, show) => show.merge('/boats', { id: 1 }, { name: 'Tern' }),
  })) {
    describe(`that names its responses only by show.${verb}`, () => {
      const OLD = [{ id: 1, name: 'Gull' }];
      const write = (tab) => tab.$mutation(() => tab.$http.patch('/rename'), { optimistic })();

      it('makes another tab refetch them at once, and again five seconds later', () => {
        const other = openTab({});
        showing(other, OLD);
        leave(openTab({}), write);
        other.answer('/boats', OLD);
        wait(other, 5000);
        expect(other.asked()).toEqual(['/boats']);
      });

      it('makes the next page refetch them at once', () => {
        const storage = webStorage();
        const tab = openTab({ storage });
        showing(tab, OLD);
        leave(tab, write);
        const next = openTab({ storage });
        next.$query('/boats', { ttl: 1e9 });
        expect(next.asked()).toEqual(['/boats']);
      });
    });
  }

  it('makes another tab refetch nothing that the write does not name', () => {
    const other = openTab({});
    other.$query('/harbours');
    other.answer('/harbours', []);
    leave(openTab({}), WRITES.$mutation);
    wait(other, 5000);
    expect(other.asked()).toEqual([]);
  });

  it('makes the next page refetch what an asynchronous store still has as fresh', () => {
    const storage = slowStorage();
    const tab = openTab({ storage });
    tab.fetch('/boats', 'old');
    storage.flush();
    leave(tab, WRITES.$mutation);
    const reopened = slowStorage(storage.items);
    const next = openTab({ storage: reopened });
    reopened.flush();
    expect(next.$query('/boats', { ttl: 1e9 }).value).toBe('old');
    expect(next.asked()).toEqual(['/boats']);
  });

  it('remembers an aborted write when the user presses reload twice', () => {
    leave(openTab({}), (tab) => {
      aborted(WRITES.$mutation)(tab);
      beginToLeave();
    });
    expect(sessionStorage.getItem(NOTE)).toContain('/boats');
  });

  it('leaves no note for a write that failed before the user began to leave', () => {
    leave(openTab({}), (tab) => {
      WRITES.invalidateOnWrite(tab).catch(angular.noop);
      tab.answer('/boats/1', null, -1);
      beginToLeave();
    });
    expect(sessionStorage.getItem(NOTE)).toBeNull();
  });

  it('is still waited for after a second reload', () => {
    const storage = webStorage();
    leave(openTab({ storage }), WRITES.$mutation);
    leave(openTab({ storage }), () => {});
    const third = openTab({ storage });
    showing(third, 'old');
    wait(third, 5000);
    expect(third.asked()).toEqual(['/boats']);
  });

  it("empties another tab's cache of share five seconds later", () => {
    const modules = [sharing({ ttl: Infinity })];
    const other = openTab({}, { modules });
    leave(openTab({}, { modules }), (tab) => tab.$http.post('/elsewhere'));
    other.$http.get('/boats');
    other.answer('/boats', 'old');
    wait(other, 5000);
    other.$http.get('/boats');
    expect(other.asked()).toEqual(['/boats']);
  });

  it('does not count a write that the backend has thrown at', () => {
    const refusing = withValue('$httpBackend', throwing(new Error('bad header')));
    const tab = openTab({}, { modules: [sharing(true), refusing] });
    leave(tab, () => tab.$http.post('/boats').catch(angular.noop));
    expect(browser.posted.map(({ type }) => type)).not.toContain('left');
  });

  it('names each URL once, in messages that the first release understands, and then in a new one', () => {
    leave(openTab({}), (tab) => [1, 2, 3].forEach(() => WRITES.$mutation(tab)));
    const writes = [
      { type: 'below', urls: ['/boats'] },
      { type: 'written', urls: ['/rename', '/rename'] },
    ];
    expect(browser.posted).toEqual([...writes, { type: 'left', writes }]);
  });

  it('causes no echo, and nothing after stop()', () => {
    const [other, stopped] = [openTab({}), openTab({})];
    showing(stopped, 'old');
    leave(openTab({}), WRITES.$mutation);
    stopped.answer('/boats', 'old');
    stopped.persistence.stop();
    browser.posted.length = 0;
    [other, stopped].forEach((tab) => wait(tab, 5000));
    expect(browser.posted).toEqual([]);
    expect(stopped.asked()).toEqual([]);
  });

  for (const note of ['{', '5', '[null, {"type": "clear"}, {"type": "below", "urls": 1}]']) {
    it(`leaves the next page whole when its note has become ${note}`, () => {
      const tab = openTab({ storage: webStorage(new Map([[NOTE, note]])) });
      tab.fetch('/boats', 'kept');
      wait(tab, 5000);
      expect(tab.reload().peek('/boats')).toBe('kept');
    });
  }
});
