import { $http, $httpOnce, $query, digest, logged, tick } from '../support/app';
import { observe, takeWarnings, throwing } from '../support/helpers';
import { bootSharing, get, respond, respondToAll, sent } from '../support/share';
import { webStorage } from '../support/storages';
import { openTab, useBrowser } from '../support/tabs';
import { withDecorator } from '../support/modules';

const MAX_AGE = 'Cache-Control: private, max-age=60';
const DATE = 'Date: Tue, 01 Jan 2030 00:00:00 GMT';
const controls = () => sent().map(({ headers }) => headers['Cache-Control']);

/** Makes a call, and responds to it with these headers. */
function fetchWith(headers, call = () => $httpOnce('/a', { force: true })) {
  observe(call());
  respond(1, { headers });
}

describe("a refetch gets past the browser's cache", () => {
  beforeEach(() => bootSharing(false, 'qUtils.query'));

  const reusable = [
    MAX_AGE,
    'cache-control: MAX-AGE="5"',
    'Cache-Control: max-age=0, stale-while-revalidate=60',
    'Cache-Control: no-cache="Set-Cookie", max-age=5',
    `${DATE}\nExpires: Tue, 01 Jan 2030 00:01:00 GMT`,
    'Expires: Wed, 02 Jan 2030 00:00:00 GMT',
    'Last-Modified: Mon, 01 Jan 2029 00:00:00 GMT',
  ];
  for (const headers of reusable) {
    it(`after ${JSON.stringify(headers)}`, () => {
      [1, 2].forEach(() => fetchWith(headers));
      expect(controls()).toEqual([undefined, 'no-cache']);
    });
  }

  const notReusable = [
    '',
    'ETag: "1"',
    'Cache-Control: no-store, max-age=60',
    'Cache-Control: no-cache\nLast-Modified: Mon, 01 Jan 2029 00:00:00 GMT',
    'Cache-Control: max-age=0\nExpires: Wed, 02 Jan 2030 00:00:00 GMT',
    'Expires: 0\nLast-Modified: Mon, 01 Jan 2029 00:00:00 GMT',
    `${DATE}\nExpires: Tue, 01 Jan 2030 00:00:00 GMT`,
    'Strict-Transport-Security: max-age=60',
  ];
  for (const headers of notReusable) {
    it(`and is the same as the first request after ${JSON.stringify(headers)}`, () => {
      [1, 2].forEach(() => fetchWith(headers));
      expect(sent()[1].headers).toEqual(sent()[0].headers);
    });
  }

  const causes = {
    'an invalidation': () => $httpOnce.invalidate('/a'),
    'its ttl': () => tick(100),
    'clear()': () => $httpOnce.clear(),
    'a new user': () => $httpOnce.varyBy(() => 'bob'),
  };
  for (const [cause, bringAbout] of Object.entries(causes)) {
    it(`after ${cause}`, () => {
      const call = () => $httpOnce('/a', { ttl: 100 });
      fetchWith(MAX_AGE, call);
      bringAbout();
      fetchWith(MAX_AGE, call);
      expect(controls()).toEqual([undefined, 'no-cache']);
    });

    it(`${cause === 'its ttl' ? 'but not ' : ''}after ${cause}, under share`, () => {
      $httpOnce.share({ ttl: 100 });
      fetchWith(MAX_AGE, () => $http.get('/a'));
      bringAbout();
      fetchWith(MAX_AGE, () => $http.get('/a'));
      expect(controls()).toEqual([undefined, cause === 'its ttl' ? undefined : 'no-cache']);
    });

    it(`${cause === 'its ttl' ? 'but not ' : ''}after ${cause}, under share with no ttl`, () => {
      $httpOnce.share(true);
      fetchWith(MAX_AGE, () => $http.get('/a'));
      bringAbout();
      fetchWith(MAX_AGE, () => $http.get('/a'));
      expect(controls()[1]).toBe(cause === 'its ttl' ? undefined : 'no-cache');
    });
  }

  for (const load of [undefined, () => $http.get('/a')]) {
    it(`at a live query's refresh${load ? ' through load' : ''}`, () => {
      const query = $query('/a', { load });
      respond(1, { headers: MAX_AGE });
      fetchWith(MAX_AGE, query.refresh);
      query.stop();
      expect(controls()).toEqual([undefined, 'no-cache']);
    });
  }

  it('by a second request, where the browser may have held it for the response that it replaces', () => {
    $httpOnce('/a');
    digest();
    const refetch = observe($httpOnce('/a', { force: true }));
    [0, 1].forEach((index) => respond('old', { index, headers: MAX_AGE }));
    respond('new', { headers: MAX_AGE });
    expect(controls()).toEqual([undefined, undefined, 'no-cache']);
    expect(refetch()).toEqual({ value: 'new' });
  });

  it('by no second request after one that the backend has thrown at', () => {
    const refusing = (backend) =>
      Object.assign(
        (...args) => (args[4].Bad ? throwing(new Error('bad header'))() : backend(...args)),
        backend,
      );
    bootSharing(false, withDecorator('$httpBackend', refusing));
    observe($httpOnce('/a', { headers: { Bad: 'yes' } }));
    digest();
    logged.length = 0;
    fetchWith(MAX_AGE);
    expect(sent().length).toBe(1);
  });

  it('for any URL, once there are too many to note', () => {
    for (let id = 0; id < 5000; id++) fetchWith(MAX_AGE, () => $httpOnce(`/tiles/${id}`));
    fetchWith('');
    expect(controls().filter(Boolean)).toEqual(['max-age=0']);
  });

  it("and leaves alone other URLs, plain $http, a POST and the app's own header", () => {
    const post = () => $httpOnce('/a', { method: 'POST' });
    fetchWith(MAX_AGE);
    fetchWith(MAX_AGE, () => $httpOnce('/a?page=2'));
    fetchWith(MAX_AGE, () => $http.get('/a'));
    fetchWith(MAX_AGE, post);
    fetchWith(MAX_AGE, () => $httpOnce('/a', { headers: { pragma: 'no-cache' } }));
    expect(controls().filter(Boolean)).toEqual([]);
  });

  it('and keeps its header out of the config', () => {
    fetchWith(MAX_AGE);
    const refetch = observe($httpOnce.response('/a', { force: true }));
    respond(1);
    expect(refetch().value.config.headers['Cache-Control']).toBeUndefined();
  });

  it('or, for another origin, warns once and names the remedy', () => {
    const call = () => $httpOnce('https://api.example/a', { force: true });
    fetchWith(MAX_AGE, call);
    expect(takeWarnings()).toEqual([]);
    [1, 2].forEach(() => fetchWith(MAX_AGE, call));
    expect(controls().filter(Boolean)).toEqual([]);
    expect(takeWarnings()).toEqual([
      jasmine.stringMatching(/^\[\$qUtils:browsercache\].*send "Cache-Control: no-cache"/),
    ]);
  });

  it('and sends no second request where the response may not be reused', () => {
    $httpOnce.share({ ttl: 100 });
    get('/a')();
    $httpOnce.invalidate('/a');
    get('/a');
    respondToAll();
    expect(sent().length).toBe(2);
  });
});

describe('a restored response, whose headers are not known,', () => {
  useBrowser();

  it('is revalidated by its first refetch alone', () => {
    const seen = [];
    const watching = withDecorator('$httpBackend', (backend) => (...args) => {
      seen.push(args[4]['Cache-Control']);
      backend(...args);
    });
    let tab = openTab({ storage: webStorage() }, { modules: [watching] });
    tab.fetch('/a');
    tab = tab.reload();
    [1, 2].forEach(() => tab.fetch('/a'));
    expect(seen).toEqual([undefined, 'max-age=0', undefined]);
  });
});
