import { $httpOnce, digest, tick } from '../support/app';
import { observe, takeWarnings } from '../support/helpers';
import {
  answer,
  asked,
  fire,
  live,
  livePages,
  loadedPages,
  names,
  person,
  persons,
  useLiveApp,
} from '../support/live';

describe('an infinite list', () => {
  useLiveApp();
  const THREE_PAGES = [persons(1, 2), persons(3, 4), persons(5, 6)];

  describe('ends', () => {
    Object.entries({ 'a 204': [undefined, 204], 'a null body': [null, 200] }).forEach(
      ([what, response]) =>
        it(`at ${what}, and goes on updating`, () => {
          const list = loadedPages([persons(1, 2)]);
          list.loadMore();
          answer('/persons?page=2', ...response);
          expect(list).toEqual(jasmine.objectContaining({ error: undefined, hasMore: false }));
          list.refresh();
          answer('/persons', persons(0, 1));
          answer('/persons?page=2', ...response);
          expect(names(list)).toBe('P0 P1');
        }),
    );

    Object.entries({ null: { rows: null }, missing: {} }).forEach(([what, last]) =>
      it(`at an envelope whose list is ${what}`, () => {
        const next = ({ data }, count) => data.rows.length && { page: count + 1 };
        const list = loadedPages([{ rows: persons(1) }, last], { items: 'rows', next });
        expect(list).toEqual(
          jasmine.objectContaining({ value: persons(1), error: undefined, hasMore: false }),
        );
      }),
    );

    it('as an empty list at a first page with no content', () => {
      const list = livePages();
      answer('/persons', undefined, 204);
      expect(list.value).toEqual([]);
    });
  });

  describe('that the user comes back to', () => {
    it('has the pages that it had, with no request', () => {
      loadedPages(THREE_PAGES).stop();
      const list = livePages();
      expect(names(list)).toBe('P1 P2 P3 P4 P5 P6');
      expect(asked()).toEqual([]);
      list.loadMore();
      expect(asked()).toEqual(['/persons?page=4']);
    });

    it('has them after its request has changed and changed back', () => {
      let url = '/persons';
      const list = livePages(() => url);
      answer(url, persons(1, 2));
      list.loadMore();
      answer('/persons?page=2', persons(3));
      url = '/others';
      digest();
      url = '/persons';
      digest();
      expect(names(list)).toBe('P1 P2 P3');
    });

    it('shows stale pages, and refetches them all', () => {
      loadedPages(THREE_PAGES.slice(0, 2)).stop();
      tick(5000);
      const list = livePages();
      answer('/persons', persons(0, 1));
      expect(names(list)).toBe('P1 P2 P3 P4');
      answer('/persons?page=2', persons(2, 3));
      expect(names(list)).toBe('P0 P1 P2 P3');
    });

    it('has no page after one that is no longer cached', () => {
      loadedPages(THREE_PAGES).stop();
      $httpOnce.invalidate('/persons?page=2');
      expect(names(livePages())).toBe('P1 P2');
    });

    it('refetches the pages that are older than its first', () => {
      loadedPages(THREE_PAGES.slice(0, 2)).stop();
      $httpOnce.put('/persons', persons(0, 1));
      const list = livePages();
      answer('/persons?page=2', persons(2, 3));
      expect(names(list)).toBe('P0 P1 P2 P3');
    });

    it('has its invalidated pages with keepStale', () => {
      loadedPages(THREE_PAGES).stop();
      $httpOnce.invalidate('/persons');
      expect(names(livePages('/persons', { keepStale: true }))).toBe('P1 P2 P3 P4 P5 P6');
      expect(asked()).toEqual(['/persons']);
    });
  });

  describe('when another query refetches one of its pages', () => {
    it('refetches the others if the rows have shifted, and shows them together', () => {
      const list = loadedPages(THREE_PAGES.slice(0, 2));
      live('/persons').refresh();
      answer('/persons', persons(0, 1));
      expect(names(list)).toBe('P1 P2 P3 P4');
      expect(asked()).toEqual(['/persons?page=2']);
      answer('/persons?page=2', persons(2, 3));
      expect(names(list)).toBe('P0 P1 P2 P3');
    });

    it('refetches the earlier ones if the rows of a later one have shifted', () => {
      const list = loadedPages(THREE_PAGES.slice(0, 2));
      live('/persons?page=2').refresh();
      answer('/persons?page=2', persons(4, 5));
      answer('/persons', persons(2, 3));
      expect(names(list)).toBe('P2 P3 P4 P5');
    });

    it('takes a page with the same rows, with no request', () => {
      const list = loadedPages(THREE_PAGES.slice(0, 2));
      live('/persons').refresh();
      answer('/persons', [person(1, 'New'), person(2)]);
      expect(names(list)).toBe('New P2 P3 P4');
      expect(asked()).toEqual([]);
    });
  });

  it('does the refetch that has failed before it adds a page', () => {
    const list = loadedPages([persons(1, 2)]);
    $httpOnce.invalidate('/persons');
    answer('/persons', '', 503);
    list.loadMore();
    answer('/persons', persons(2, 3));
    answer('/persons?page=2', persons(4));
    expect(names(list)).toBe('P2 P3 P4');
  });

  describe('whose first page another view keeps fresh', () => {
    function withOldSecondPage(options) {
      const list = loadedPages(THREE_PAGES.slice(0, 2), options);
      tick(5000);
      live('/persons');
      answer('/persons', THREE_PAGES[0]);
      return list;
    }

    it('refetches on focus', () => {
      withOldSecondPage();
      fire('focus');
      answer('/persons', THREE_PAGES[0]);
      expect(asked()).toEqual(['/persons?page=2']);
    });

    it('shows an outage if a later page is too old for staleIfError', () => {
      const list = withOldSecondPage({ staleIfError: 1000 });
      list.refresh();
      answer('/persons', '', 503);
      expect(list.error.status).toBe(503);
    });
  });

  it('warns of a next page that repeats the last', () => {
    loadedPages([persons(1, 2), persons(2, 3)]).loadMore();
    expect(takeWarnings()).toEqual([]);
    answer('/persons?page=3', persons(2, 3));
    expect(takeWarnings()).toEqual([jasmine.stringContaining('the same rows as the last')]);
  });

  Object.entries({ rows: { count: 0 }, '_embedded.rows': { _links: { curies: [1] } } }).forEach(
    ([items, page]) =>
      it(`is empty if its first page leaves out ${items}`, () => {
        expect(loadedPages([page], { items }).value).toEqual([]);
      }),
  );

  Object.entries({
    row: { rows: [1] },
    'data.rows': { rows: [1] },
    'a.row': { a: { rows: [1] } },
  }).forEach(([items, page]) =>
    it(`has an error that names the fields if its rows are not in ${items}`, () => {
      expect(loadedPages([page], { items }).error.message).toContain(
        `items ("${items}"), got the fields ${Object.keys(page)}`,
      );
    }),
  );

  it('loads twelve cached pages in a loop, in one digest', () => {
    for (let page = 1; page <= 12; page++)
      $httpOnce.put('/persons', page < 12 ? persons(page, -page) : [], { params: { page } });
    const list = livePages({ url: '/persons', params: { page: 1 } });
    const loadAll = () => (list.hasMore ? list.loadMore().then(loadAll) : list.value.length);
    expect(observe(loadAll())()).toEqual({ value: 22 });
  });

  describe('whose next returns a URL', () => {
    function follow(url, next) {
      const list = livePages({ url, params: { q: 'a' } }, { next: () => next });
      answer(`${url}?q=a`, persons(1));
      list.loadMore();
      return list;
    }

    [
      ['/persons', '/more?cursor=x', '/more?cursor=x'],
      ['/persons', `${location.origin}/more`, `${location.origin}/more`],
      ['https://api.test/persons', 'https://api.test/more', 'https://api.test/more'],
      ['https://api.test/persons', '/more', 'https://api.test/more'],
    ].forEach(([url, next, expected]) =>
      it(`requests ${next.replace(location.origin, 'its origin')} after ${url}, without the params`, () => {
        follow(url, next);
        expect(asked()).toEqual([expected]);
      }),
    );

    [
      'cursor',
      '?page=2',
      '//other.test/a',
      '/\\other.test/a',
      '/\t/other.test/a',
      'https://other.test/a',
      'http://api.test/a',
      'https://api.test.other.test/a',
      'https://api.test@other.test/a',
    ].forEach((next) =>
      it(`has ${JSON.stringify(next)} as its error`, () => {
        const list = follow('https://api.test/persons', next);
        expect(list.error.message).toContain('what next returns must be');
        expect(asked()).toEqual([]);
      }),
    );
  });
});
