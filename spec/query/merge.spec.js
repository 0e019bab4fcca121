import { $http, $httpOnce, $mutation, $query, digest, logged } from '../support/app';
import { expectBadArgument, throwing } from '../support/helpers';
import { answer, answered, asked, live, render, scope, useLiveApp } from '../support/live';

describe('show.merge', () => {
  useLiveApp();
  const article = (slug, fields) => ({ slug, favorited: false, ...fields });
  const FAVORITED = article('a', { favorited: true });
  const FAVORITE = 'POST /write';

  function merge(where = { slug: 'a' }, fields = { favorited: true }, match = '/api') {
    $mutation(() => $http.post('/write'), {
      optimistic: (_, show) => show.merge(match, where, fields),
    })();
  }

  it('changes the record at any depth of every response below the URL, and nothing else', () => {
    const shapes = [
      (it) => it,
      (it) => ({ article: it }),
      (it) => ({ articles: [article('b'), it], count: 2 }),
      (it) => [{ related: [[it]] }, it],
    ];
    const queries = shapes.map((shape, index) => answered(`/api/${index}`, shape(article('a'))));
    const outside = answered('/other', article('a'));
    const [kept] = queries[2].value.articles;
    merge();
    expect(queries.map(({ value }) => value)).toEqual(shapes.map((shape) => shape(FAVORITED)));
    expect(queries[2].value.articles[0]).toBe(kept);
    expect(outside.value).toEqual(article('a'));
    expect($httpOnce.peek('/api/0')).toEqual(article('a'));
    answer(FAVORITE, '');
  });

  it('needs all the fields of where, and compares them as text', () => {
    const query = answered('/api', [{ type: 'a', n: 1 }, { type: 'b', n: 1 }, { n: 1 }]);
    merge({ n: '1', type: 'a' }, { seen: true }, /api/);
    expect(query.value.map(({ seen }) => seen)).toEqual([true, undefined, undefined]);
    answer(FAVORITE, '');
  });

  [0, false].forEach((value) =>
    it(`finds its record by ${value}, which is not missing`, () => {
      const query = answered('/api', [{ n: value }, { n: null }]);
      merge({ n: value }, { seen: true });
      expect(query.value).toEqual([{ n: value, seen: true }, { n: null }]);
      answer(FAVORITE, '');
    }),
  );

  it('follows a record that an earlier merge has renamed', () => {
    const query = answered('/api', [article('z')]);
    merge({ slug: 'z' }, { slug: 'a' });
    merge();
    expect(query.value).toEqual([FAVORITED]);
    [1, 2].forEach(() => answer(FAVORITE, ''));
  });

  it('ends in cyclic data', () => {
    const record = article('a');
    record.author = { articles: [record] };
    $httpOnce.put('/api', [record]);
    const query = live('/api');
    merge();
    expect(query.value[0].favorited).toBeTrue();
    answer(FAVORITE, '');
  });

  it('passes over a record that has a cyclic value in a field of where', () => {
    const slug = {};
    slug.self = slug;
    $httpOnce.put('/api', [{ slug }, article('a')]);
    const query = live('/api');
    merge();
    expect(query.value[1]).toEqual(FAVORITED);
    answer(FAVORITE, '');
    expect($mutation.pending).toBe(0);
  });

  it('refuses a cyclic value in where', () => {
    const slug = {};
    slug.self = slug;
    expectBadArgument(() => merge({ slug }), 'show.merge: where must be');
    expect($mutation.pending).toBe(0);
  });

  it('ends its write, and invalidates the rest, though its predicate throws', () => {
    answered('/api', []);
    $mutation(() => $http.post('/write'), {
      optimistic: (_, show) => show.merge(throwing('bug'), { slug: 'a' }, {}),
      invalidates: '/api',
    })();
    answer(FAVORITE, '');
    expect(asked()).toEqual(['/api']);
    expect(logged.splice(0)).toContain('bug');
  });

  it('keeps the row, and is rolled back by a failure', () => {
    scope.list = answered('/api', [article('a')], { idKey: 'slug' });
    const element = render('<p ng-repeat="it in list.value">{{it.favorited}}</p>');
    const [row] = element.children;
    merge();
    digest();
    expect(row.textContent).toBe('true');
    answer(FAVORITE, '', 500);
    expect(element.children[0]).toBe(row);
    expect(row.textContent).toBe('false');
  });

  it('invalidates only the responses that hold the record', () => {
    ['a', 'b'].forEach((slug) => {
      answered(`/api/live/${slug}`, [article(slug)]);
      $httpOnce.put(`/api/cached/${slug}`, article(slug));
    });
    merge();
    answer(FAVORITE, '');
    expect(asked()).toEqual(['/api/live/a']);
    expect($httpOnce.peek('/api/cached/a')).toBeUndefined();
    expect($httpOnce.peek('/api/cached/b')).toEqual(article('b'));
  });

  it('reads a response without the record once for a burst of commits', () => {
    const read = jasmine.createSpy().and.returnValue('b');
    $httpOnce.put('/api/b', Object.defineProperty({}, 'slug', { get: read, enumerable: true }));
    live('/api/b');
    const push = (slug) => $query.commit((show) => show.merge('/api', { slug }, { seen: true }));
    push('a');
    read.calls.reset();
    ['c', 'd', 'e'].forEach(push);
    expect(read).not.toHaveBeenCalled();
  });

  it('finds a record that an earlier commit has added', () => {
    const query = answered('/api', []);
    const push = () => $query.commit((show) => show.merge('/api', { slug: 'a' }, FAVORITED));
    push();
    $query.commit((show) => show.update('/api', () => [article('a')]));
    push();
    expect(query.value).toEqual([FAVORITED]);
  });

  it('does not make a query without the record wait', () => {
    const query = answered('/api/tags', ['old']);
    merge();
    query.refresh();
    answer('/api/tags', ['new']);
    expect(query.value).toEqual(['new']);
    answer(FAVORITE, '');
  });

  it('invalidates a response in flight if that turns out to hold the record', () => {
    const [holding] = [live('/api/a'), live('/api/b')];
    merge();
    answer(FAVORITE, '');
    answer('/api/a', article('a'));
    answer('/api/b', article('b'));
    expect(holding.value).toEqual(FAVORITED);
    expect(asked()).toEqual(['/api/a']);
    expect($httpOnce.peek('/api/a')).toBeUndefined();
    expect($httpOnce.peek('/api/b')).toEqual(article('b'));
  });

  it('lets no later caller join a request from before the write', () => {
    $httpOnce('/api/a');
    merge();
    answer(FAVORITE, '');
    $httpOnce('/api/a');
    expect(asked()).toEqual(['/api/a', '/api/a']);
    [1, 2].forEach(() => answer('/api/a', ''));
  });

  [{}, { slug: null }, { slug: 'a', id: undefined }, 'a', null].forEach((where) =>
    it(`refuses ${JSON.stringify(where)} as where`, () => {
      expectBadArgument(() => merge(where), 'show.merge: where must be');
      expect(asked()).toEqual([]);
    }),
  );
});
