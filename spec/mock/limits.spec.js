import { $mockCrud, boot } from '../support/app';
import { answer, idsAt, request, statusOf } from '../support/crud';
import { expectBadArgument, nested } from '../support/helpers';

const deepObject = (levels) => `${'{"a":'.repeat(levels)}1${'}'.repeat(levels)}`;
const deepList = (levels) => `{"a":${'['.repeat(levels - 1)}1${']'.repeat(levels - 1)}}`;
const ofLength = (length) => `{"a":"${'x'.repeat(length - 8)}"}`;

describe('the limits of $mockCrud', () => {
  const data = { posts: [{ id: 1 }], tags: [], profile: {} };
  let db;
  beforeEach(() => {
    boot();
    db = $mockCrud.db(data);
  });

  function expectEveryWriteRefused(body, error) {
    const writes = ['POST /posts', 'PUT /posts/1', 'PATCH /posts/1', 'POST /posts/1/tags'];
    for (const write of [...writes, 'PUT /profile', 'PATCH /profile']) {
      expect(answer(...write.split(' '), body)).toEqual([400, { error }]);
    }
    expect([db.all(), request('POST', '/posts', {}).data.id]).toEqual([data, 2]);
    db.reset();
  }

  it('refuse a body more than 500 levels deep', () => {
    for (const body of [deepObject(501), deepList(501), deepObject(20000)]) {
      expectEveryWriteRefused(body, 'the body is nested more than 500 levels deep');
    }
  });

  it('let every query work on a body of 500 levels', () => {
    request('POST', '/posts', deepObject(500));
    request('POST', '/posts', deepList(500));
    expect(idsAt('/posts?q=1&a_ne=x&_sort=a&_embed=tags')).toEqual([3, 2]);
    expect(db.all().posts.length).toBe(3);
  });

  it('refuse a body of more than 10,485,760 characters', () => {
    expectEveryWriteRefused(
      ofLength(10485761),
      'the body may have 10485760 characters, got 10485761',
    );
    expect(statusOf('POST', '/posts', ofLength(10485760))).toBe(201);
  });

  it('hold for the first data too', () => {
    expectBadArgument(() => $mockCrud('/a', { data: [nested(501)] }), 'data[0] is nested more');
    expectBadArgument(() => $mockCrud.db({ a: nested(501) }), 'data.a is nested more');
    expectBadArgument(() => $mockCrud('/a', { data: [JSON.parse(deepObject(20000))] }), 'data');
  });

  it('refuse an id that could not be asked for', () => {
    expect(request('POST', '/posts', '{"id":1e999}').data.error).toContain('got Infinity');
    expect(request('POST', '/posts', '{"id":"\\ud800"}').data.error).toContain('surrogate');
    expect(request('GET', '/posts/50%/tags').data.error).toContain('percent-encoding');
    expect(db.all()).toEqual(data);
  });

  it('never give out the last number twice', () => {
    request('POST', '/tags', { id: Number.MAX_SAFE_INTEGER - 1 });
    expect(answer('POST', '/tags', {})).toEqual([201, { id: Number.MAX_SAFE_INTEGER }]);
    expect(answer('POST', '/tags', {})).toEqual([
      400,
      { error: jasmine.stringContaining('no number') },
    ]);
  });

  it('put none on the number of parameters', () => {
    const repeats = Array.from({ length: 20000 }, (_, id) => `id=${id}&_sort=id&_embed=tags`);
    expect(request('GET', `/posts?${repeats.join('&')}`).data).toEqual([{ id: 1, tags: [] }]);
  });
});
