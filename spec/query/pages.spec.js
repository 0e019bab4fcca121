import { $http, $httpOnce, $mutation, $query, digest } from '../support/app';
import { CANCELED, observe, outcomeOf, throwing } from '../support/helpers';
import { answer, asked, names, person, renaming, scope, sent, useLiveApp } from '../support/live';

describe('$query.pages', () => {
  useLiveApp();
  const next = ({ data }, count) => data.length === 2 && { page: count + 1 };
  const pages = (request = '/persons', options) =>
    $query.pages(request, { next, cancelOn: scope, ...options });
  const of = (...ids) => ids.map((id) => person(id));
  const SECOND = '/persons?page=2';

  function twoPages(options) {
    const list = pages('/persons', options);
    answer('/persons', of(1, 2));
    list.loadMore();
    answer(SECOND, of(3, 4));
    return list;
  }

  it('adds a page at a time, until there is none', () => {
    const list = pages({ url: '/persons', params: { q: 'a' } });
    expect([list.hasMore, list.loadingMore, list.loading]).toEqual([false, false, true]);
    answer('/persons?q=a', of(1, 2));
    const results = [list.loadMore(), (digest(), list.loadMore())].map(observe);
    expect([list.hasMore, list.loadingMore, list.pending]).toEqual([true, true, true]);
    answer('/persons?page=2&q=a', of(3), 200, 'X-Page: 2');
    expect([names(list), list.hasMore, list.loadingMore, list.headers('X-Page')]).toEqual([
      'P1 P2 P3',
      false,
      false,
      '2',
    ]);
    expect([...results.map((read) => read()), outcomeOf(list.loadMore()), asked()]).toEqual([
      ...Array(3).fill({ value: list.value }),
      [],
    ]);
  });

  it('shows a row once that an insert has pushed onto the next page', () => {
    const list = twoPages();
    list.loadMore();
    answer('/persons?page=3', [person('4', 'again'), { name: 'no id' }]);
    expect(names(list)).toBe('P1 P2 P3 P4 no id');
  });

  it('refreshes its pages in order, by what each now says, and shows them together', () => {
    const list = twoPages({ next: ({ data }) => data.length === 2 && { page: data[1].id } });
    const [, second] = list.value;
    $httpOnce.invalidate(SECOND);
    answer('/persons', of(0, 1));
    expect([names(list), asked()]).toEqual(['P1 P2 P3 P4', ['/persons?page=1']]);
    answer('/persons?page=1', of(2, 3));
    expect([names(list), list.value[2] === second, asked()]).toEqual(['P0 P1 P2 P3', true, []]);
    list.refresh();
    answer('/persons', of(0));
    expect([names(list), list.hasMore]).toEqual(['P0', false]);
  });

  it('waits with the next page for a refresh, and with a refresh for the next page', () => {
    const list = pages();
    answer('/persons', of(1, 2));
    list.refresh();
    const more = observe(list.loadMore());
    answer('/persons', of(0, 1));
    expect([names(list), list.loadingMore]).toEqual(['P0 P1', true]);
    $httpOnce.invalidate('/persons');
    answer(SECOND, of(2, 3));
    expect([
      names(more()),
      asked(),
      sent()
        .map(({ state }) => state)
        .includes('aborted'),
    ]).toEqual(['P0 P1 P2 P3', ['/persons'], false]);
  });

  it('keeps the list when a page fails, and can ask for it again', () => {
    const list = twoPages();
    const more = observe(list.loadMore());
    answer('/persons?page=3', '', 500);
    expect([names(list), more().reason.status, list.hasMore, list.loadingMore]).toEqual([
      'P1 P2 P3 P4',
      500,
      true,
      false,
    ]);
    list.loadMore();
    answer('/persons?page=3', of(5));
    expect([names(list), list.error]).toEqual(['P1 P2 P3 P4 P5', undefined]);
    list.refresh();
    answer('/persons', of(8, 9));
    answer(SECOND, '', 500);
    expect(names(list)).toBe('P1 P2 P3 P4 P5');
  });

  it('starts over when the request changes', () => {
    let url = '/persons';
    const list = pages(() => url);
    answer(url, of(1, 2));
    const more = observe(list.loadMore());
    digest();
    url = '/others';
    answer(url, of(7, 8));
    expect([names(list), more(), asked()]).toEqual(['P7 P8', CANCELED, []]);
  });

  it('shares its pages with the cache, under a key too', () => {
    const list = twoPages();
    $httpOnce.put(SECOND, of(5, 6));
    const other = pages();
    other.loadMore();
    expect([asked(), names(list), names(other)]).toEqual([[], 'P1 P2 P5 P6', 'P1 P2 P5 P6']);
    expect(names(twoPages({ key: 'all' }))).toBe('P1 P2 P3 P4');
  });

  it('reads envelopes, and gives a change and select all the items at once', () => {
    const list = pages('/persons', {
      items: 'rows',
      next: ({ data }) => data.next,
      select: (rows) => rows.toReversed(),
    });
    answer('/persons', { rows: of(1), next: { page: 2 } });
    list.loadMore();
    answer(SECOND, { rows: of(2) });
    $mutation(() => $http.post('/persons'), {
      optimistic: (_, show) =>
        show.update('/persons', ({ rows }) => ({ rows: [...rows, { name: 'New' }] })),
    })();
    expect(names(list)).toBe('New P2 P1');
    answer('POST /persons', '');
  });

  it('keeps a change, and the wish for a page, through a write', () => {
    const list = twoPages();
    list.loadMore();
    digest();
    renaming()(person(3, 'New'));
    answer('/persons?page=3', of(5));
    answer('PATCH /persons/3', '');
    answer('/persons', of(1, 2));
    expect(names(list)).toBe('P1 P2 New P4');
    answer(SECOND, [person(3, 'Saved'), person(4)]);
    answer('/persons?page=3', of(5));
    expect(names(list)).toBe('P1 P2 Saved P4 P5');
  });

  it('has a page that is no list, or a throw in next, as its error', () => {
    const lists = [pages('/a'), pages('/b', { next: throwing('bug') })];
    answer('/a', { rows: [] });
    answer('/b', of(1));
    expect(lists.map(({ error }) => String(error))).toEqual([
      jasmine.stringContaining('a page must be an array, or have one in items'),
      'bug',
    ]);
  });
});
