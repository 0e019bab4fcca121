import { webStorage } from '../support/storages';
import { browser, openTab, useBrowser } from '../support/tabs';
// This is what users have on their devices. Add samples; never edit one.
import sample from './storage-v1.json';

describe('the stored format of $httpPersist, version 1', () => {
  let storage;
  useBrowser();

  beforeEach(() => {
    storage = webStorage(new Map(Object.entries(sample)));
    browser.now += 1000;
  });

  it("opens with a user's answers", () => {
    const tab = openTab({ storage, version: '7' });
    const persons = tab.$query({
      url: '/persons',
      params: { q: 'Zoë b', _page: 2 },
      headers: { Authorization: 'Bearer sample' },
    });
    expect([persons.value, persons.headers('X-Total-Count'), persons.updatedAt]).toEqual([
      [{ id: 1, name: 'Zoë 😀' }],
      '21',
      Date.UTC(2030, 0, 1),
    ]);
    expect(tab.peek('/launch', { key: 'launch' })).toEqual({ at: [new Date(981173106000)] });
  });

  it('opens with shared answers', () => {
    const tab = openTab({ storage, version: '7', shared: true, name: 'public' }, { user: false });
    expect(tab.peek('/notice', { responseType: 'text', withCredentials: true })).toBe('Two\nlines');
  });

  it('opens for a user who is known by an object', () => {
    const tab = openTab({ storage, name: 'team' }, { user: { id: 7, admin: true, roles: ['a'] } });
    expect(tab.peek('/me', { key: 'me' })).toBe(7);
  });

  it('is what a response is persisted in', () => {
    const empty = webStorage();
    const user = { id: 7, admin: true, roles: ['a'] };
    browser.now -= 1000;
    openTab({ storage: empty, name: 'team' }, { user }).fetch('/me', 7, { key: 'me' });
    expect([...empty.items]).toEqual(
      Object.entries(sample).filter(([key]) => key.startsWith('team')),
    );
  });

  it('is invalidated by URL and by key', () => {
    const { $httpOnce } = openTab({ storage, version: '7' });
    const sizes = ['/persons?_page=2&q=Zoë b', 'launch'].map((match) => {
      $httpOnce.invalidate(match);
      return storage.items.size;
    });
    expect(sizes).toEqual([3, 2]);
  });
});
