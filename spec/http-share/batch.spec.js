import {
  $http,
  $httpBackend,
  $httpOnce,
  $q,
  $resource,
  boot,
  digest,
  logged,
  tick,
} from '../support/app';
import { expectBadArgument, takeWarnings, throwing } from '../support/helpers';
import {
  bootSharing,
  createSpinner,
  get,
  isSent,
  respond,
  respondToAll,
  sent,
  sentUrls,
  sharing,
} from '../support/share';

const url = (ids) => `/users?ids=${ids}`;
const rule = (batch, fields) => ({ path: '/users/:id', batch: { url, ...batch }, ...fields });
const getUsers = (...ids) => ids.map((id) => get(`/users/${id}`));
const records = (...ids) => ids.map((id) => ({ id }));
const bodies = (outcomes) => outcomes.map((outcome) => outcome().value.data);

/** Responds to each with an empty list, which has the single requests sent, and then to those. */
function expectSent(...urls) {
  expect(sentUrls()).toEqual(urls);
  [1, 2].forEach(respondToAll);
}

describe('share with batch', () => {
  it('makes one GET of those of a digest, and gives each caller a 200 with its own record', () => {
    bootSharing(rule());
    const outcomes = getUsers(2, 1, 2);
    respond(records(1, 2), { headers: 'X-Total-Count: 2' });
    expect(bodies(outcomes)).toEqual(records(2, 1, 2));
    expect(bodies(outcomes)[0]).not.toBe(bodies(outcomes)[2]);
    const { headers, status } = outcomes[0]().value;
    expect([status, { ...headers() }]).toEqual([200, { 'content-type': 'application/json' }]);
    expectSent('/users?ids=2,1');
  });

  it('shows the interceptors each single request, and not the combined one', () => {
    const spinner = createSpinner();
    bootSharing(rule(), spinner.module);
    getUsers(1, 2);
    respond(records(1, 2));
    expect([spinner.urls, spinner.count]).toEqual([['/users/1', '/users/2'], 0]);
  });

  it('works under $resource and the mock backend, with one flush', () => {
    boot(sharing(rule()));
    $httpBackend.expectGET('/users?ids=1,2').respond([
      { id: 1, name: 'Ada' },
      { id: 2, name: 'Bo' },
    ]);
    const users = [1, 2].map((id) => $resource('/users/:id').get({ id }));
    $httpBackend.flush();
    expect(users.map(({ name }) => name)).toEqual(['Ada', 'Bo']);
  });

  it('sends one id alone as it is, and starts anew in each digest', () => {
    bootSharing(rule());
    [1, 2].forEach((id) => getUsers(id, id)[0]());
    expectSent('/users/1', '/users/2');
  });

  it('takes at most maxSize ids to a request, 50 by default', () => {
    bootSharing(rule({ maxSize: 2 }));
    getUsers(1, 2, 3, 4, 5);
    expectSent('/users?ids=1,2', '/users?ids=3,4', '/users/5');
    bootSharing(rule());
    getUsers(...Array(52).keys());
    expectSent(url([...Array(50).keys()]), '/users?ids=50,51');
  });

  it('gives url the ids and the other names encoded, and pick the id decoded', () => {
    const pick = jasmine.createSpy().and.returnValue('body');
    const batch = { url: (ids, { org }) => `/${org}/users?ids=${ids}`, pick };
    bootSharing({ path: '/:org/users/:name.json', batch });
    const outcomes = ['a%2Cb', 'c&d%20é%2F'].map((id) => get(`/x%20y/users/${id}.json`));
    respond({ results: 1 });
    expect(pick.calls.allArgs()).toEqual([
      [{ results: 1 }, 'a,b'],
      [{ results: 1 }, 'c&d é/'],
    ]);
    expect(bodies(outcomes)).toEqual(['body', 'body']);
    expectSent('/x%20y/users?ids=a%2Cb,c%26d%20%C3%A9%2F');
  });

  it('combines only requests that differ in nothing but the id, with their headers', () => {
    bootSharing({ path: '/:org/:id', batch: { url: (ids, { org }) => `/${org}?ids=${ids}` } });
    ['/a/1', '/b/1', '/a/2', 'https://api.test/a/3'].forEach((each) => get(each));
    ['/a/4', '/a/5'].forEach((each) => get(each, { headers: { Token: 'bob' } }));
    expect(sent().map(({ headers }) => headers.Token)).toEqual([
      undefined,
      undefined,
      undefined,
      'bob',
    ]);
    expectSent('/a?ids=1,2', '/b/1', 'https://api.test/a/3', '/a?ids=4,5');
  });

  it('takes no request with a query, except for ignored parameters', () => {
    bootSharing(rule({}, { ignoreParams: ['_'] }));
    getUsers('1?_=7', '2?expand=team', '3?_=8');
    expectSent('/users/2?expand=team', '/users?ids=1,3');
  });

  it("asks again with the app's cache buster if the browser may have served an old list", () => {
    bootSharing(rule({}, { ignoreParams: ['_'] }));
    const outcomes = getUsers('1?_=7', '2?_=8');
    for (const name of ['old', 'new'])
      respond(
        [1, 2].map((id) => ({ id, name })),
        { headers: 'Cache-Control: max-age=60' },
      );
    expect(bodies(outcomes).map(({ name }) => name)).toEqual(['new', 'new']);
    expectSent('/users?ids=1,2', '/users?ids=1,2&_=7');
  });

  it('is only for JSON', () => {
    bootSharing(rule());
    [1, 2].forEach((id) => get(`/users/${id}`, { responseType: 'blob' }));
    expectSent('/users/1', '/users/2');
  });

  it('reads JSON behind the prefix that $http strips, and under responseType json', () => {
    bootSharing(rule());
    const prefixed = getUsers(1, 2);
    sent()[0].answer(`)]}',\n${JSON.stringify(records(1, 2))}`);
    const parsed = [1, 2].map((id) => get(`/users/${id}`, { responseType: 'json' }));
    sent()[1].answer(records(1, 2));
    expect(bodies([...prefixed, ...parsed])).toEqual(records(1, 2, 1, 2));
  });

  it('caches each record under a ttl, and leaves out what is cached or in flight', () => {
    bootSharing(rule({}, { ttl: 1000 }));
    getUsers(1, 2);
    respond(records(1, 2));
    getUsers(3)[0]();
    const [hit] = getUsers(1, 3, 4, 5);
    expect(hit().value.data).toEqual({ id: 1 });
    expectSent('/users?ids=1,2', '/users/3', '/users?ids=4,5');
  });

  it('is sent before a write that follows it, and is then not cached', () => {
    bootSharing(rule({}, { ttl: 1000 }));
    getUsers(1, 2);
    $http.put('/users/1', {});
    respond('');
    respond(records(1, 2), { index: 0 });
    expect(sentUrls()).toEqual(['/users?ids=1,2', '/users/1']);
    expect(isSent('/users/1')).toBe(true);
  });

  it('takes one place under concurrency', () => {
    bootSharing(rule({ maxSize: 2 }, { concurrency: 1 }));
    getUsers(1, 2, 3, 4);
    expect(sentUrls()).toEqual(['/users?ids=1,2']);
    respond(records(1, 2));
    respond(records(3, 4));
    expectSent('/users?ids=1,2', '/users?ids=3,4');
  });

  it('is aborted only when no caller is left', () => {
    bootSharing(rule());
    [10, 20].forEach((timeout) => get(`/users/${timeout}`, { timeout }));
    digest();
    tick(10);
    expect(sent()[0].state).toBe('open');
    tick(10);
    expect(sent().map(({ state }) => state)).toEqual(['aborted']);
  });

  it('leaves out a caller who has cancelled within the digest', () => {
    bootSharing(rule());
    get('/users/1', { timeout: $q.when() });
    getUsers(2, 3);
    expectSent('/users?ids=2,3');
  });
});

describe('the URL of a batch', () => {
  const API = 'https://api.test';
  const cases = {
    '/users?all': `${API}/users?all`,
    [`${API}/users?all`]: `${API}/users?all`,
  };
  for (const [returned, expected] of Object.entries(cases)) {
    it(`${returned} is on the origin of the single requests`, () => {
      bootSharing(rule({ url: () => returned }));
      [1, 2].forEach((id) => get(`${API}/users/${id}`));
      expectSent(expected);
    });
  }

  for (const returned of [
    'https://other.test/users',
    '//other.test/users',
    '/\\other.test/users',
  ]) {
    for (const origin of ['', API]) {
      it(`${returned} is not used for requests to ${origin || "the page's origin"}`, () => {
        bootSharing(rule({ url: () => returned }));
        [1, 2].forEach((id) => get(`${origin}/users/${id}`));
        expectSent(`${origin}/users/1`, `${origin}/users/2`);
        expect(takeWarnings()).toEqual([jasmine.stringContaining('another origin')]);
      });
    }
  }
});

describe('a batch in doubt sends the single request', () => {
  it('for an id that is not in the list, so that the failure is the server’s own', () => {
    bootSharing(rule());
    const [found, missing] = getUsers(1, 2);
    respond([null, { id: '1' }]);
    respond('no such user', { status: 404 });
    expect([found().value.data, missing().reason.data]).toEqual([{ id: '1' }, 'no such user']);
    expectSent('/users?ids=1,2', '/users/2');
  });

  const responses = {
    'a 500': ['[{"id":1}]', 500],
    'a login page': ['<html>', 200],
    'no list': ['{}', 200],
  };
  for (const [name, response] of Object.entries(responses)) {
    it(`for all ids after ${name}`, () => {
      bootSharing(rule({}, { retry: 1 }));
      getUsers(1, 2);
      sent()[0].answer(...response);
      expectSent('/users?ids=1,2', '/users/1', '/users/2');
    });
  }

  it('for all ids if url throws, and reports that', () => {
    const error = new Error('url');
    bootSharing(rule({ url: throwing(error) }));
    getUsers(1, 2);
    expectSent('/users/1', '/users/2');
    expect(logged.splice(0)).toEqual([error]);
  });

  it('for all ids if url returns nothing, and reports that', () => {
    bootSharing(rule({ url: angular.noop }));
    getUsers(1, 2);
    expectSent('/users/1', '/users/2');
    expect(String(logged.splice(0))).toContain('what batch.url returns must be a string');
  });

  it('for all ids if pick throws at one, and reports that once', () => {
    bootSharing(rule({ pick: (data, id) => data[id].record }));
    getUsers(1, 2, 3);
    respond({ 1: { record: {} } });
    expectSent('/users?ids=1,2,3', '/users/1', '/users/2', '/users/3');
    expect(logged.splice(0)).toEqual([jasmine.any(TypeError)]);
  });
});

describe('a bad batch', () => {
  const bad = [
    [{ batch: { url } }, 'batch needs a path with a :name'],
    [rule({}, { path: ['/users/:id', '/me'] }), 'batch needs a path with a :name'],
    [rule({}, { path: '/users/:id/*' }), 'and no /*'],
    [rule({}, { method: 'POST', read: true }), 'batch is for GETs'],
    [rule({ url: undefined }), 'batch.url must be a function'],
    [rule({ maxSize: 0 }), 'maxSize must be'],
    [rule({ size: 2 }), 'unknown field size'],
  ];
  bad.forEach(([given, problem], index) => {
    it(`number ${index + 1} is refused with "${problem}"`, () => {
      bootSharing(false);
      expectBadArgument(() => $httpOnce.share(given), problem);
    });
  });
});
