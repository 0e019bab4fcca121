import { slowStorage } from '../support/storages';
import { browser, deliver, openTab, useBrowser } from '../support/tabs';

describe('a tab that starts while another removes a response from an asynchronous storage', () => {
  let writer, writerStorage;
  useBrowser();

  /** Each tab has its own connection to the same items. */
  function start() {
    const storage = slowStorage(writerStorage.items);
    return { ...openTab({ storage }), storage };
  }

  function startAndRead() {
    const tab = start();
    tab.storage.flush();
    return tab;
  }

  function finishRemoval() {
    writerStorage.flush();
    deliver();
  }

  beforeEach(() => {
    writerStorage = slowStorage();
    writer = openTab({ storage: writerStorage });
    writer.fetch('/boats', 'old');
    writer.fetch('/harbours', 'kept');
    writerStorage.flush();
  });

  const REMOVALS = {
    'a write': () => (writer.$http.patch('/boats/1'), writer.answer('/boats/1', {})),
    'a predicate': () => writer.$httpOnce.invalidate((url) => url === '/boats'),
    'clear()': () => writer.$httpOnce.clear(),
  };

  for (const [cause, remove] of Object.entries(REMOVALS)) {
    it(`refetches the response that it read before ${cause} had removed it`, () => {
      remove();
      const late = startAndRead();
      const boats = late.$query('/boats', { ttl: 1e9 });
      expect([boats.value, late.asked()]).toEqual(['old', []]);
      finishRemoval();
      late.answer('/boats', 'new');
      expect(boats.value).toBe('new');
    });
  }

  it('forgets that response, and no other, if it has not used it yet', () => {
    REMOVALS['a write']();
    const late = startAndRead();
    finishRemoval();
    expect([late.peek('/boats'), late.peek('/harbours')]).toEqual([undefined, 'kept']);
  });

  it('ignores a read that found the response, and that ends after the removal', () => {
    REMOVALS['a write']();
    const late = start();
    late.storage.flush('getItem');
    late.storage.waiting.forEach((read) => read.act());
    finishRemoval();
    late.storage.flush();
    expect(late.peek('/boats')).toBeUndefined();
  });

  it('forgets the response when the writer replaces it during the removal', () => {
    writer.$httpOnce.invalidate('/boats');
    writer.fetch('/boats', 'new');
    const late = startAndRead();
    finishRemoval();
    expect(late.peek('/boats')).toBeUndefined();
  });

  it('forgets a response that a third tab stored, and that the writer had never read', () => {
    const third = startAndRead();
    third.fetch('/boats?page=2', 'old');
    third.storage.flush();
    third.close();
    REMOVALS['a write']();
    const late = startAndRead();
    finishRemoval();
    expect(late.peek('/boats?page=2')).toBeUndefined();
  });

  it('keeps a response that it has fetched itself', () => {
    REMOVALS['a write']();
    const late = startAndRead();
    late.fetch('/boats', 'new');
    finishRemoval();
    expect(late.peek('/boats')).toBe('new');
  });

  it('costs no second request in a tab that heard the invalidation', () => {
    const early = startAndRead();
    early.$query('/boats', { ttl: 1e9 });
    REMOVALS['a write']();
    deliver();
    early.answer('/boats', 'new');
    finishRemoval();
    expect(early.asked()).toEqual([]);
  });

  it('is told nothing of a response that was removed for its age', () => {
    browser.now += 25 * 60 * 60 * 1000;
    startAndRead();
    expect([writerStorage.items.size, browser.posted]).toEqual([0, []]);
  });
});
