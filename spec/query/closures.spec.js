import { $httpOnce, digest } from '../support/app';
import { answer, asked, live, pass, sent, useLiveApp } from '../support/live';

describe('a function that a request function returns', () => {
  useLiveApp();
  const as = (kind) => (text) => `${kind} ${text}`;
  const pick = (field) => (data) => data[field];
  let kind;
  beforeEach(() => (kind = 'cats'));

  it('transforms the response of a changed request as its newest closure', () => {
    const query = live(() => ({ url: `/${kind}`, transformResponse: as(kind) }));
    answer('/cats', 1);
    kind = 'dogs';
    answer('/dogs', 2);
    expect(query.value).toBe('dogs 2');
  });

  it('transforms a refetch as its newest closure, in a list too', () => {
    const query = live(() => ({ url: '/a', transformResponse: [as(kind)] }), { interval: 10 });
    answer('/a', 1);
    kind = 'dogs';
    pass(10);
    answer('/a', 2);
    expect(query.value).toBe('dogs 2');
    expect($httpOnce.stats().size).toBe(1);
  });

  it('transforms the body as its newest closure', () => {
    live(() => ({ url: `/${kind}`, method: 'POST', data: 'x', transformRequest: as(kind) }));
    kind = 'dogs';
    expect(sent().at(-1).data).toBe('dogs x');
  });

  it('finds the cached response of a request that comes back', () => {
    const query = live(() => ({ url: `/${kind}`, transformResponse: as(kind) }));
    answer('/cats', 1);
    kind = 'dogs';
    answer('/dogs', 2);
    kind = 'cats';
    expect(asked()).toEqual([]);
    expect(query.value).toBe('cats 1');
  });

  it('does not share a response with another closure of the same source text', () => {
    const queries = ['cats', 'dogs'].map((each) =>
      live(() => ({ url: '/a', transformResponse: as(each) })),
    );
    [1, 2].forEach((body) => answer('/a', body));
    expect(queries.map(({ value }) => value)).toEqual(['cats 1', 'dogs 2']);
  });

  it('makes another request when a lasting transform is replaced by one of the same text', () => {
    const transforms = { cats: as('cats'), dogs: as('dogs') };
    const query = live(() => ({ url: '/a', transformResponse: transforms[kind] }));
    answer('/a', 1);
    kind = 'dogs';
    answer('/a', 2);
    expect(query.value).toBe('dogs 2');
  });

  it('selects new data as its newest closure', () => {
    const query = live(() => ({ url: '/a', select: pick(kind) }));
    answer('/a', { cats: 1, dogs: 2 });
    kind = 'dogs';
    digest();
    $httpOnce.put('/a', { cats: 3, dogs: 4 });
    expect(query.value).toBe(4);
  });

  it('selects for a changed request whose data is equal', () => {
    const query = live(() => ({ url: `/${kind}`, select: pick(kind) }), { keepPrevious: true });
    answer('/cats', { cats: 1, dogs: 2 });
    kind = 'dogs';
    answer('/dogs', { cats: 1, dogs: 2 });
    expect(query.value).toBe(2);
  });

  it('selects at once when a lasting select is replaced by one of the same text', () => {
    const selects = { cats: pick('cats'), dogs: pick('dogs') };
    const query = live(() => ({ url: '/a', select: selects[kind] }));
    answer('/a', { cats: 1, dogs: 2 });
    kind = 'dogs';
    digest();
    expect(query.value).toBe(2);
  });

  it('does not select in every digest', () => {
    let runs = 0;
    live(() => ({ url: '/a', params: { at: new Date(0) }, select: () => ++runs }));
    answer(asked()[0], 1);
    [1, 2].forEach(digest);
    expect(runs).toBe(1);
  });
});
