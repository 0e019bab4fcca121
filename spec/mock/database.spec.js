import { $mockCrud, boot } from '../support/app';
import { answer, catchTheRest, idsAt, NOT_SERVED, request, statusOf } from '../support/crud';
import { expectBadArgument } from '../support/helpers';

const blog = () => ({
  users: [{ id: 'ada' }, { id: 'bo' }],
  posts: [
    { id: 1, userId: 'ada' },
    { id: 2, userId: 'bo' },
    { id: 'null', userId: null },
  ],
  comments: [
    { id: 1, postId: 1 },
    { id: 2, postId: '1' },
    { id: 3, postId: 2 },
    { id: 4, postId: null },
    { id: 5, postId: 99 },
    { id: 6, postId: [1] },
  ],
  profile: { name: 'Blog', userId: 'ada' },
});

const idsIn = (records) => records.map(({ id }) => id);

describe('$mockCrud.db', () => {
  let db;
  beforeEach(() => {
    boot();
    db = $mockCrud.db({ $schema: './schema.json', ...blog() });
  });

  it('serves each array with the routes, ids and errors of a collection', () => {
    expect(answer('DELETE', '/comments/6')).toEqual([200, { id: 6, postId: [1] }]);
    expect(request('POST', '/comments', {}).headers('Location')).toBe('/comments/7');
    expect(answer('POST', '/comments', { id: '7', a: 1 })).toEqual([200, { id: 7, a: 1 }]);
    expect(answer('POST', '/comments/7', { b: 2 })).toEqual([200, { id: 7, a: 1, b: 2 }]);
    expect(answer('PUT', '/comments/7', { id: 1 })).toEqual([200, { id: 7 }]);
    expect(answer('GET', '/comments/6')).toEqual([404, { error: 'no record has id 6' }]);
    expect(statusOf('PATCH', '/comments/7', '[]')).toBe(400);
    expect(idsAt('/comments?id_gte=4&_sort=id&_order=desc')).toEqual([7, 5, 4]);
  });

  it('serves each object as a single resource', () => {
    expect(answer('GET', '/profile')).toEqual([200, blog().profile]);
    expect(answer('PUT', '/profile', { a: 1 })).toEqual([200, { a: 1 }]);
    expect(answer('PATCH', '/profile', { b: 2 })).toEqual([200, { a: 1, b: 2 }]);
    const { status, data, headers } = request('POST', '/profile', { c: 3 });
    expect([status, data, headers('Location')]).toEqual([201, { c: 3 }, '/profile']);
    for (const method of ['PUT', 'PATCH', 'POST']) {
      expect(statusOf(method, '/profile', '[1]')).toBe(400);
    }
    expect(db.all().profile).toEqual({ c: 3 });
  });

  it('leaves $schema and other URLs to the app', () => {
    $mockCrud.db({ $schema: {}, ...blog() });
    catchTheRest();
    const urls = ['/$schema', '/db', '/profile/1', '/posts/1/likes', '/posts/1/profile'];
    urls.push('/likes/1/posts', '/posts//comments', '/posts/1/comments/1/x', '/api/posts');
    expect(urls.filter((url) => statusOf('GET', url) !== NOT_SERVED)).toEqual([]);
    expect(statusOf('DELETE', '/profile')).toBe(NOT_SERVED);
  });

  it('gives a copy shaped like the data, and resets data and ids', () => {
    const data = blog();
    db = $mockCrud.db(data);
    request('POST', '/posts', {});
    request('PATCH', '/profile', { name: 'Changed' });
    request('DELETE', '/users/ada');
    expect(data).toEqual(blog());
    data.profile.name = db.all().users[0].id = 'Edited';
    expect(db.all().users).toEqual([{ id: 'bo' }]);
    db.reset();
    expect(JSON.stringify(db.all())).toBe(JSON.stringify(blog()));
    expect(request('POST', '/posts', {}).data.id).toBe(3);
  });

  it('lives under baseUrl, in any spelling', () => {
    $mockCrud.db({ posts: [{ id: 'near' }], tags: [{ postId: 'near' }] }, { baseUrl: 'café/' });
    $mockCrud.db({ posts: [{ id: 'far' }] }, { baseUrl: 'https://api.example' });
    const urls = [`${location.origin}/caf%C3%A9/p%6Fsts`, '/café/posts/n%65ar/t%61gs'];
    urls.push('https://API.example:443/posts', 'posts?id=1');
    expect(urls.map(idsAt)).toEqual([['near'], [1], ['far'], [1]]);
  });

  it('takes any text for a name', () => {
    const names = ['__proto__', 'constructor', 'length', 'a b?#%', '.é'];
    const data = Object.fromEntries(names.map((name) => [name, [{ id: 1, constructorId: 1 }]]));
    db = $mockCrud.db(data);
    for (const name of names.map(encodeURIComponent)) {
      const created = request('POST', `/constructor/1/${name}`, {});
      expect(created.headers('Location')).toBe(`/constructor/1/${name}/2`);
      expect(idsAt(`/${name}`)).toEqual([1, 2]);
    }
    expect(Object.keys(db.all())).toEqual(names);
    expect(Object.keys(request('GET', '/constructor/1?_embed=__proto__').data)).toContain(
      '__proto__',
    );
  });

  it('refuses bad arguments, and keeps serving what it had', () => {
    [
      [[[]], 'db: data must be a plain object'],
      [[{ count: 1 }], 'data.count must be an array or a plain object, got 1'],
      [[{ tags: ['a'] }], 'data.tags[0] must be a plain object, got "a"'],
      [[{ a: [{ id: 1 }, { id: '1' }] }], 'data.a has id "1" twice'],
      [[{ 'a/b': [] }], 'the name "a/b"'],
      [[{ '..': [] }], 'the name ".."'],
      [[{}, { baseUrl: '/a?b' }], 'baseUrl must be'],
      [[{}, { onDelete: 'toString' }], "onDelete must be 'cascade', 'restrict' or 'keep'"],
      [[{}, { storage: {} }], 'storage must be a Web Storage'],
    ].forEach(([args, cause]) => expectBadArgument(() => $mockCrud.db(...args), cause));
    expect(idsAt('/users')).toEqual(['ada', 'bo']);
  });

  describe('relations', () => {
    it('list the children by the text of their key, which null and a list are not', () => {
      expect(idsAt('/posts/1/comments')).toEqual([1, 2]);
      expect(idsAt('/posts/null/comments')).toEqual([]);
      expect(idsAt('/posts/99/comments')).toEqual([5]);
      expect(idsAt('/posts/1/comments?postId=2')).toEqual([1, 2]);
      const { data, headers } = request('GET', '/posts/1/comments?_page=2&_limit=1');
      expect([idsIn(data), headers('X-Total-Count')]).toEqual([[2], '2']);
    });

    it('are embedded and expanded, in answers alone', () => {
      const posts = request('GET', '/posts?_embed[]=comments&_expand=user').data;
      expect(posts.map(({ comments, user }) => [idsIn(comments), user])).toEqual([
        [[1, 2], { id: 'ada' }],
        [[3], { id: 'bo' }],
        [[], undefined],
      ]);
      const comments = request('GET', '/comments?_expand=post').data;
      expect(comments.map(({ post }) => post?.id ?? '-').join('')).toBe('112---');
      expect(request('GET', '/posts/2/comments/3?_expand=post').data.post).toEqual(blog().posts[1]);
      expect(db.all()).toEqual(blog());
    });

    it('to no collection embed an empty list, and expand to nothing', () => {
      expect(request('GET', '/users/bo?_embed=likes&_embed=&_expand=team').data).toEqual({
        id: 'bo',
        likes: [],
      });
    });

    it('are unknown to a collection by itself', () => {
      $mockCrud('/alone', { data: [{ id: 1 }] });
      expect(request('GET', '/alone?_embed=comments').data).toEqual([{ id: 1 }]);
    });

    it("store the parent's id with its type at a nested POST", () => {
      const { status, data, headers } = request('POST', '/posts/2/comments', { postId: 1 });
      expect([status, data]).toEqual([201, { id: 7, postId: 2 }]);
      expect(headers('Location')).toBe('/posts/2/comments/7');
      expect(request('POST', '/users/bo/posts', {}).data).toEqual({ id: 3, userId: 'bo' });
      request('POST', '/posts', { id: '8' });
      expect(request('POST', '/posts/8/comments', {}).data.postId).toBe('8');
    });

    it('answer 404 to a nested POST without the parent', () => {
      expect(answer('POST', '/posts/99/comments', {})).toEqual([
        404,
        { error: 'no record has id 99' },
      ]);
      expect(db.all()).toEqual(blog());
    });

    it('have record routes, in which the parent in the URL wins', () => {
      const url = '/posts/1/comments/2';
      expect(answer('GET', url)).toEqual([200, { id: 2, postId: '1' }]);
      expect(answer('PUT', url, { a: 1 })).toEqual([200, { id: 2, postId: '1', a: 1 }]);
      expect(answer('PATCH', url, { postId: 2 })).toEqual([200, { id: 2, postId: '1', a: 1 }]);
      expect(answer('POST', url, { a: 2 })).toEqual([200, { id: 2, postId: '1', a: 2 }]);
      expect([statusOf('DELETE', url), idsAt('/posts/1/comments')]).toEqual([200, [1]]);
    });

    it('answer 404 under the wrong parent', () => {
      const wrong = [404, { error: 'no record has id 1 and postId 2' }];
      for (const method of ['GET', 'POST', 'PUT', 'PATCH', 'DELETE']) {
        expect(answer(method, '/posts/2/comments/1', {})).toEqual(wrong);
      }
      expect(answer('POST', '/posts/2/comments', { id: 1 })).toEqual(wrong);
      expect(db.all()).toEqual(blog());
    });
  });

  describe('onDelete', () => {
    it('removes all descendants at once by default, and nothing else', () => {
      expect(answer('DELETE', '/users/ada')).toEqual([200, { id: 'ada' }]);
      request('DELETE', '/posts/null');
      const { users, posts, comments, profile } = db.all();
      expect([users, posts, comments].map(idsIn)).toEqual([['bo'], [2], [3, 4, 5, 6]]);
      expect(profile).toEqual(blog().profile);
    });

    it('follows a ring of 20,000 replies, from an id of 0', () => {
      const replies = Array.from({ length: 20000 }, (_, id) => ({ id, replyId: (id + 1) % 20000 }));
      db = $mockCrud.db({ replies: [...replies, { id: 'other', Id: 0 }] });
      request('DELETE', '/replies/0');
      expect(idsIn(db.all().replies)).toEqual(['other']);
    });

    it('takes personId for people before persons', () => {
      const pets = [{ id: 1, personId: 1 }];
      db = $mockCrud.db({ persons: [{ id: 1 }], people: [{ id: 1 }], pets });
      request('DELETE', '/persons/1');
      expect(db.all().pets).toEqual(pets);
      request('DELETE', '/people/1');
      expect(db.all().pets).toEqual([]);
    });

    it("answers 409 with 'restrict' while there are children", () => {
      db = $mockCrud.db(blog(), { onDelete: 'restrict' });
      const { status, statusText, data } = request('DELETE', '/users/bo/posts/2');
      expect([status, statusText, data]).toEqual([
        409,
        'Conflict',
        { error: 'posts/2 cannot be deleted while comments/3 refers to it' },
      ]);
      expect(db.all()).toEqual(blog());
      request('PATCH', '/posts/2', { postId: 2 });
      const urls = ['/comments/3', '/posts/2', '/posts/null'];
      expect(urls.map((url) => statusOf('DELETE', url))).toEqual([200, 200, 200]);
      expect(idsAt('/posts')).toEqual([1]);
    });

    it("leaves the children with 'keep'", () => {
      db = $mockCrud.db(blog(), { onDelete: 'keep' });
      request('DELETE', '/users/ada');
      expect(db.all()).toEqual({ ...blog(), users: [{ id: 'bo' }] });
    });
  });
});
