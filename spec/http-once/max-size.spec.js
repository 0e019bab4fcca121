import { $httpOnce, $query, digest, setClockBack } from '../support/app';
import { expectBadArgument, observe } from '../support/helpers';
import { withOnceDefaults } from '../support/modules';
import { bootSharing, get, isSent, sent } from '../support/share';

function start(maxSize, rules = false) {
  bootSharing(rules, 'qUtils.query', withOnceDefaults({ maxSize }));
}

function load(url, body, call = $httpOnce) {
  call(url);
  sent().at(-1).answer(body);
  digest();
}

const text = (length) => 'x'.repeat(length);
const cachedOf = (...urls) => urls.filter((url) => $httpOnce.peek(url) !== undefined);

describe('maxSize', () => {
  it('is 20,000,000 characters by default', () => {
    bootSharing(false);
    ['/a', '/b'].forEach((url) => load(url, text(10000000)));
    expect(cachedOf('/a', '/b')).toEqual(['/a', '/b']);
    load('/c', text(1));
    expect(cachedOf('/a', '/b', '/c')).toEqual(['/b', '/c']);
  });

  it('drops the least recently used', () => {
    start(25);
    ['/a', '/b'].forEach((url) => load(url, text(10)));
    $httpOnce('/a');
    load('/c', text(10));
    expect(cachedOf('/a', '/b', '/c')).toEqual(['/a', '/c']);
  });

  it('never drops the newest', () => {
    start(25);
    load('/a', text(10));
    load('/b', text(100));
    expect(cachedOf('/a', '/b')).toEqual(['/b']);
  });

  it('drops invalidated responses first, then stale ones', () => {
    const failRefetch = (options) => {
      const outcome = observe($httpOnce('/stale', { force: true, ...options }));
      sent().at(-1).answer('', 503);
      return outcome();
    };
    start(35);
    ['/good', '/stale'].forEach((url) => load(url, text(10)));
    failRefetch();
    let query;
    load('/invalidated', text(10), (url) => (query = $query(url, { keepStale: true })));
    query.stop();
    $httpOnce.invalidate('/invalidated');
    load('/new', text(10));
    expect(failRefetch({ staleIfError: 1000 })).toEqual({ value: text(10) });
    load('/newer', text(10));
    expect(failRefetch({ staleIfError: 1000 }).reason.status).toBe(503);
    expect(cachedOf('/good', '/new', '/newer')).toEqual(['/good', '/new', '/newer']);
  });

  it('frees the size of a response that is replaced or invalidated', () => {
    start(25);
    load('/a', text(10));
    [1, 2].forEach(() => load('/b', text(10), (url) => $httpOnce(url, { force: true })));
    $httpOnce.invalidate('/b');
    load('/c', text(10));
    expect(cachedOf('/a', '/c')).toEqual(['/a', '/c']);
  });

  for (const body of [new ArrayBuffer(20), new Blob([text(20)])]) {
    it(`counts a ${body.constructor.name} by its bytes`, () => {
      start(25);
      ['/a', '/b'].forEach((url) => load(url, body));
      expect(cachedOf('/a', '/b')).toEqual(['/b']);
    });
  }

  it("counts what was put, and a mock's object, as nothing", () => {
    start(25);
    $httpOnce.put('/put', text(100));
    load('/object', { text: text(100) });
    ['/a', '/b'].forEach((url) => load(url, text(20)));
    expect(cachedOf('/put', '/object', '/a', '/b')).toEqual(['/put', '/object', '/b']);
  });

  it('covers the responses of share', () => {
    start(25, { ttl: Infinity });
    ['/a', '/b'].forEach((url) => load(url, text(20), get));
    expect(['/b', '/a'].map(isSent)).toEqual([false, true]);
  });

  it('must be a positive integer', () => {
    expectBadArgument(() => start(0), 'maxSize must be');
  });
});

describe('a response from the future', () => {
  it('is younger than no finite ttl, and still serves an infinite one', () => {
    bootSharing(false);
    load('/a', 'A');
    setClockBack(10);
    expect([60000, Infinity].map((ttl) => $httpOnce.peek('/a', { ttl }))).toEqual([undefined, 'A']);
  });
});
