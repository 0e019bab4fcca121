import fc from 'fast-check';
import { $mockCrud, boot } from '../support/app';
import { request } from '../support/crud';

const BASE = '/json-server-db';

async function askReal(method, path, body) {
  const response = await fetch(BASE + path, {
    method,
    cache: 'no-store',
    headers: { 'Content-Type': 'application/json' },
    body: body && JSON.stringify(body),
  });
  const text = await response.text();
  const data = response.ok && text ? JSON.parse(text) : text;
  return { status: response.status, data, headers: (name) => response.headers.get(name) };
}

const askMock = (method, path, body) => request(method, BASE + path, body);

/** Gives both servers the same database. */
async function start(data) {
  boot();
  await askReal('PUT', '', data);
  return $mockCrud.db(data, { baseUrl: BASE });
}

function summary({ status, data, headers }) {
  if (status >= 400) return { status };
  return {
    status,
    data,
    total: headers('X-Total-Count'),
    link: headers('Link') || null,
    location: headers('Location') && new URL(headers('Location'), location.href).href,
  };
}

describe('$mockCrud.db beside the real json-server', () => {
  const SINGULARS = {
    posts: 'post',
    people: 'person',
    categories: 'category',
    children: 'child',
    statuses: 'status',
    sheep: 'sheep',
    blogEntries: 'blogEntry',
    analyses: 'analysis',
  };
  const NAMES = Object.keys(SINGULARS);
  const keyTo = (name) => `${SINGULARS[name]}Id`;
  const pick = (items, number) => items[number % items.length];

  const fields = fc.record(
    {
      title: fc.constantFrom('Zoë', 'a&b', 'tea', 'Tea, hot', ''),
      rank: fc.integer({ min: -1, max: 3 }),
      meta: fc.constantFrom(null, { tags: ['tea'] }, { tags: [] }),
    },
    { requiredKeys: ['title', 'rank'], noNullPrototype: true },
  );
  const draft = fc.record({ fields, parent: fc.nat(20) });

  /** Each collection may point to any of those before it. */
  const plans = fc.shuffledSubarray(NAMES, { minLength: 2, maxLength: 4 }).chain((names) =>
    fc.tuple(
      ...names.map((name, index) =>
        fc.record({
          name: fc.constant(name),
          parents: fc.subarray(names.slice(0, index), { minLength: Math.min(index, 1) }),
          hasTextIds: fc.boolean(),
          drafts: fc.array(draft, { minLength: 2, maxLength: 9 }),
        }),
      ),
    ),
  );

  const some = (...texts) => fc.constantFrom('', ...texts);
  const steps = fc.array(
    fc.record({
      kind: fc.constantFrom(
        ...['list', 'list', 'nestedList', 'nestedList', 'read', 'head', 'single'],
        ...['create', 'nestedCreate', 'replace', 'merge', 'remove'],
      ),
      numbers: fc.tuple(fc.nat(99), fc.nat(99), fc.nat(99)),
      draft,
      filter: some('', 'rank_gte=1', 'q=tea', 'title=a%26b', 'rank[]=0&rank[]=2', "title_ne=it's"),
      order: some('_sort=rank,title&_order=desc'),
      paging: some('_page=1&_limit=1', '_limit=2&_page=2', '_page=1', '_start=1&_end=3'),
    }),
    { minLength: 15, maxLength: 15 },
  );

  /** A record that points to existing parents, or nothing if there are none to point to. */
  function recordFor({ parents }, { fields, parent }, data) {
    if (parents.some((name) => !data[name].length)) return undefined;
    const keys = parents.map((name) => [keyTo(name), pick(data[name], parent).id]);
    return { ...fields, ...Object.fromEntries(keys) };
  }

  function databaseFor(plan) {
    const data = { profile: { title: 'Mine', since: 2010 } };
    for (const table of plan) {
      data[table.name] = table.drafts.map((each, index) => ({
        id: table.hasTextIds ? `é ${index}` : 20 - index * 2,
        ...recordFor(table, each, data),
      }));
    }
    return data;
  }

  /** The request of a step, kept clear of the differences that the next spec lists. */
  function requestFor(step, { plan, data, newId }) {
    const [a, b, c] = step.numbers;
    const table = pick(step.kind.startsWith('nested') ? plan.slice(1) : plan, a);
    const pathTo = (name, record) => `/${name}/${encodeURIComponent(record?.id ?? 999)}`;
    const list = `/${table.name}`;
    const item = pathTo(table.name, b % 7 ? pick(data[table.name], b) : undefined);
    const parent = pick(table.parents, c);
    const nested = parent && pathTo(parent, pick(data[parent], b)) + list;
    const joins = [
      ...plan.filter((_, index) => (c >> index) & 1).map(({ name }) => `_embed=${name}`),
      ...(b % 2 ? table.parents.map((name) => `_expand=${SINGULARS[name]}`) : []),
    ];
    const query = [step.filter, step.order, step.paging, ...joins].filter(Boolean).join('&');
    const record = recordFor(table, step.draft, data);
    const fresh = record && { ...record, ...newId(table) };
    return {
      list: ['GET', `${list}?${query}`],
      head: ['HEAD', c % 2 ? `${list}?${query}` : item],
      nestedList: ['GET', `${nested}?${query}`],
      read: ['GET', `${item}?${joins.join('&')}`],
      single:
        a % 4
          ? [pick(['PUT', 'PATCH', 'POST'], b), '/profile', step.draft.fields]
          : ['GET', '/profile'],
      create: fresh && ['POST', list, fresh],
      nestedCreate: fresh && ['POST', nested, fresh, keyTo(parent)],
      replace: record && ['PUT', item, record],
      merge: ['PATCH', item, step.draft.fields],
      remove: ['DELETE', item],
    }[step.kind];
  }

  it('gives the same answers and ends with the same data, on generated sequences', async () => {
    const wanted = Math.ceil(SETTINGS.schedules / 8);
    // The spare runs are for a seed whose first ones happen to have few cascades, say.
    const runs = fc.sample(fc.tuple(plans, steps), { seed: SETTINGS.seed, numRuns: wanted + 100 });
    const seen = { links: 0, embedded: 0, cascades: 0 };
    const hasSeenEnough = () => Object.values(seen).every((count) => count > wanted / 10);
    const countOf = (data) => Object.values(data).flat().length;

    for (const [index, [plan, sequence]] of runs.entries()) {
      if (index >= wanted && hasSeenEnough()) break;
      const db = await start(databaseFor(plan));
      const history = [JSON.stringify(db.all())];
      let hasDeleted = false;
      // Numbers agree until a DELETE lets json-server give one out again.
      const newId = ({ hasTextIds }) =>
        hasTextIds ? { id: `new-${history.length}` } : hasDeleted && { id: 100 + history.length };

      for (const step of sequence) {
        const before = db.all();
        const [method, path, body, parentKey] =
          requestFor(step, { plan, data: before, newId }) ?? [];
        if (!method) continue;
        history.push(`${method} ${path} ${JSON.stringify(body)}`);
        const real = summary(await askReal(method, path, body));
        const mock = summary(askMock(method, path, body));

        if (parentKey) {
          // json-server stores the parent's id as text, which its own _embed then misses.
          expect(real.data[parentKey]).toBe(String(mock.data[parentKey]));
          const typed = { [parentKey]: mock.data[parentKey] };
          real.data = (
            await askReal('PATCH', `/${path.split('/')[3]}/${real.data.id}`, typed)
          ).data;
        }
        if (method === 'DELETE' && real.status === 200) {
          hasDeleted = true;
          real.data = jasmine.objectContaining({ id: jasmine.anything() });
          // json-server removes one generation of orphans at each DELETE.
          for (let depth = 2; depth < plan.length; depth++) await askReal(method, path);
          if (countOf(before) - countOf(db.all()) > 1) seen.cascades++;
        }
        expect(mock).withContext(history.join('\n')).toEqual(real);
        if (mock.link) seen.links++;
        if ([mock.data].flat().some((each) => NAMES.some((name) => each?.[name]?.length))) {
          seen.embedded++;
        }
      }
      expect(db.all())
        .withContext(history.join('\n'))
        .toEqual((await askReal('GET', '/db')).data);
    }
    expect(hasSeenEnough()).withContext(JSON.stringify(seen)).toBeTrue();
  }, 600000);

  it('matches the name of a resource in any letter case, and an id only in its own', async () => {
    const db = await start({
      blogPosts: [{ id: 'a' }, { id: 'b' }],
      comments: [
        { id: 1, blogPostId: 'a' },
        { id: 2, blogPostId: 'b' },
      ],
      profile: { name: 'Mine' },
    });
    for (const args of [
      ['GET', '/BLOGPOSTS?_page=1&_limit=1'],
      ['GET', '/blogposts/a?_embed=comments'],
      ['GET', '/blogPosts/A'],
      ['GET', '/blogPosts/a/Comments'],
      ['PATCH', '/Comments/1', { text: 'Hi' }],
      ['PUT', '/PROFILE', { name: 'Ours' }],
    ]) {
      expect(summary(askMock(...args)))
        .withContext(args.join(' '))
        .toEqual(summary(await askReal(...args)));
    }
    expect(db.all()).toEqual((await askReal('GET', '/db')).data);
  });

  describe('differs, as docs/internals.md says,', () => {
    const blog = () => ({
      users: [{ id: 1 }, { id: 2 }],
      posts: [{ id: 1, userId: 1 }],
      comments: [{ id: 1, postId: 1 }],
    });
    const ids = ({ data }) => data.map(({ id }) => id);
    const status = (response) => response.status;
    const body = ({ data }) => data;

    /** Sends the requests to both, and compares what `read` makes of the last answers. */
    function differs(name, { data, requests, read = body, real, mock }) {
      it(name, async () => {
        await start({ ...blog(), ...data });
        let answers;
        for (const [line, sent] of requests.map((each) => [each].flat())) {
          const args = [...line.split(' '), sent];
          answers = { real: await askReal(...args), mock: askMock(...args) };
        }
        expect({ real: read(answers.real), mock: read(answers.mock) }).toEqual({ real, mock });
      });
    }

    differs('in the id after a DELETE', {
      requests: ['DELETE /users/2', ['POST /users', {}]],
      real: { id: 2 },
      mock: { id: 3 },
    });
    differs('in the id among text ids', {
      data: { users: [{ id: 'a' }] },
      requests: [['POST /users', {}]],
      real: { id: jasmine.any(String) },
      mock: { id: 1 },
    });
    differs('on a POST with an id that is taken', {
      requests: [['POST /users', { id: 1 }]],
      read: status,
      real: 500,
      mock: 200,
    });
    differs('on a POST to a record', {
      requests: [['POST /users/1', {}]],
      read: status,
      real: 404,
      mock: 200,
    });
    differs('in the body of a DELETE', {
      requests: ['DELETE /users/2'],
      real: {},
      mock: { id: 2 },
    });
    differs('in the body of a 404', {
      requests: ['GET /users/3'],
      real: '{}',
      mock: { error: 'no record has id 3' },
    });
    differs('on a body that is no object', {
      requests: [['POST /users', [1]]],
      read: status,
      real: 201,
      mock: 400,
    });
    differs('on an id of another type', {
      data: { comments: [{ id: 1, postId: '1' }] },
      requests: ['GET /posts/1?_embed=comments'],
      read: ({ data }) => data.comments.length,
      real: 0,
      mock: 1,
    });
    differs("in the type of a nested POST's key", {
      requests: [['POST /posts/1/comments', {}]],
      real: { id: 2, postId: '1' },
      mock: { id: 2, postId: 1 },
    });
    differs('on a nested POST without the parent', {
      requests: [['POST /posts/9/comments', {}]],
      read: status,
      real: 201,
      mock: 404,
    });
    differs('on a nested record', {
      requests: ['GET /posts/1/comments/1'],
      read: status,
      real: 404,
      mock: 200,
    });
    differs('on a nested list whose records have no such key', {
      requests: ['GET /posts/1/users'],
      read: ids,
      real: [1, 2],
      mock: [],
    });
    for (const line of ['GET /comments?_expand=post', 'DELETE /users/2']) {
      differs(`on a null key, in ${line}`, {
        data: { comments: [{ id: 1, postId: null }] },
        requests: [line],
        read: status,
        real: 500,
        mock: 200,
      });
    }
    differs('on grandchildren', {
      requests: ['DELETE /users/1', 'GET /comments'],
      read: ids,
      real: [1],
      mock: [],
    });
    differs('on the orphans of others', {
      data: { comments: [{ id: 1, postId: 9 }] },
      requests: ['DELETE /users/2', 'GET /comments'],
      read: ids,
      real: [],
      mock: [1],
    });
    differs('on a second plural', {
      data: { persons: [{ id: 1 }], pets: [{ id: 1, personId: 1 }] },
      requests: ['GET /pets/1?_expand=person'],
      read: ({ data }) => data.person,
      real: undefined,
      mock: { id: 1 },
    });
    differs('on a nested list whose parent is in another letter case', {
      data: {
        posts: [
          { id: 1, userId: 1 },
          { id: 2, userId: 2 },
        ],
      },
      requests: ['GET /USERS/1/posts'],
      read: ids,
      real: [1, 2],
      mock: [1],
    });
    differs('in the Link of an only page', {
      requests: ['GET /users?_page=1'],
      read: ({ headers }) => headers('Link'),
      real: '',
      mock: null,
    });
    differs('in the Link beside a parameter that ends in page', {
      requests: ['GET /users?homepage=1&_page=1&_limit=1'],
      read: ({ headers }) => /\?([^>]*)>; rel="next"/.exec(headers('Link'))[1],
      real: 'homepage=2&_page=1&_limit=1',
      mock: 'homepage=1&_page=2&_limit=1',
    });
    differs('in the form of Location', {
      requests: [['POST /users', {}]],
      read: ({ headers }) => headers('Location'),
      real: `${location.origin}${BASE}/users/3`,
      mock: `${BASE}/users/3`,
    });
  });
});
