import { config, withOnceDefaults } from '../support/modules';
import { urlsIn, webStorage } from '../support/storages';
import { browser, deliver, openTab, useBrowser } from '../support/tabs';

describe('with $httpPersist and a second tab', () => {
  useBrowser();
  const modules = [config('$httpOnceProvider', (provider) => provider.invalidateOnWrite(false))];
  const merge = (show) => show.merge('/api', { slug: 'a' }, { likes: 1 });
  const LIKED = [{ slug: 'a', likes: 1 }];
  let storage, one;

  beforeEach(() => {
    storage = webStorage();
    one = openTab({ storage }, { modules });
    ['a', 'b'].forEach((slug) => one.fetch(`/api/${slug}`, [{ slug }]));
  });

  function write(options) {
    one.$mutation(() => one.$http.post('/like'), options)();
    one.answer('/like', {});
    deliver();
  }

  function openOther() {
    const two = openTab({ storage }, { modules });
    ['/api/a', '/api/b'].forEach((url) => two.$query(url, { ttl: 1e6 }));
    return two;
  }

  Object.entries({ 'a URL': '/api', 'a pattern': /api/, 'a predicate': () => true }).forEach(
    ([what, match]) =>
      it(`a merge by ${what} invalidates only what holds its record, there and in the storage`, () => {
        const two = openOther();
        write({ optimistic: (_, show) => show.merge(match, { slug: 'a' }, { likes: 1 }) });
        expect(two.asked()).toEqual(['/api/a']);
        expect(urlsIn(storage)).toEqual(['/api/b']);
        expect(one.reload().peek('/api/b')).toEqual([{ slug: 'b' }]);
      }),
  );

  it('a merge tells a tab of the first release to invalidate all that it may have changed', () => {
    write({ optimistic: (_, show) => merge(show) });
    expect(browser.posted).toEqual([jasmine.objectContaining({ type: 'below', urls: ['/api'] })]);
  });

  it('a merge finds its record in what a closed tab has persisted', () => {
    const two = openTab({ storage }, { modules });
    two.fetch('/api/b', [{ slug: 'a' }]);
    two.close();
    write({ optimistic: (_, show) => merge(show) });
    expect(urlsIn(storage)).toEqual([]);
  });

  it('a commit is persisted as fresh, with the age of the response', () => {
    browser.now += 1000;
    write({ optimistic: (_, show) => merge(show), commit: (_, show) => merge(show) });
    const next = one.reload();
    expect(next.peek('/api/a', { ttl: 1001 })).toEqual(LIKED);
    expect(next.peek('/api/a', { ttl: 1000 })).toBeUndefined();
  });

  it('a commit edits a restored response, and removes one that is only in the storage', () => {
    one.fetch('/api/c', [{ slug: 'a' }]);
    one = one.reload();
    one.peek('/api/a');
    write({ commit: (_, show) => merge(show) });
    expect(urlsIn(storage)).toEqual(['/api/a', '/api/b']);
    expect(one.reload().peek('/api/a')).toEqual(LIKED);
  });

  it('a commit is not applied to a response that is restored later', () => {
    one = openTab({ storage }, { modules: [withOnceDefaults({ capacity: 1 })] });
    one.$query.commit(merge);
    one.fetch('/api/a', [{ slug: 'a', likes: 2 }]);
    one.fetch('/api/b');
    one.$mutation(() => one.$http.post('/other'))();
    expect(one.$query('/api/a').value).toEqual([{ slug: 'a', likes: 2 }]);
  });

  it('a commit is persisted in the same form as a fetched response', () => {
    write({ commit: (_, show) => merge(show) });
    const committed = new Map(storage.items);
    one.fetch('/api/a', LIKED);
    expect(committed).toEqual(storage.items);
  });

  it("a commit removes another user's persisted response", () => {
    one = openTab({ storage }, { modules, user: 'bob' });
    write({ commit: (_, show) => merge(show) });
    expect(urlsIn(storage)).toEqual(['/api/b']);
  });

  it('a commit is not undone in the storage by a response that was requested before it', () => {
    one.$httpOnce('/api/c');
    one.digest();
    write({ commit: (_, show) => merge(show) });
    one.answer('/api/c', [{ slug: 'a' }]);
    expect(one.reload().peek('/api/c')).toEqual(LIKED);
  });

  it('a commit makes the other tab refetch', () => {
    const two = openOther();
    write({ commit: (_, show) => merge(show) });
    expect(two.asked()).toEqual(['/api/a']);
  });

  it('$query.commit is persisted, and tells no other tab', () => {
    one.$query.commit((show) => show.merge(() => true, { slug: 'a' }, { likes: 1 }));
    expect(browser.posted).toEqual([]);
    expect(one.reload().peek('/api/a')).toEqual(LIKED);
  });
});
