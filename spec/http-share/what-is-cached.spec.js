import { $http, $httpOnce, $q, digest, logged, setClockBack, tick } from '../support/app';
import { observe, throwing } from '../support/helpers';
import { intercepting } from '../support/modules';
import { bootSharing, get, isSent, respond, respondToAll, sent, sentUrls } from '../support/share';

const RULE = { ttl: 60000, keepOnWrite: true };
const cachedBody = (url) => get(url)().value?.data;

describe('a response that the app refuses', () => {
  const repeats = {
    'the same config': (config) => config,
    'a new config': ({ method, url }) => ({ method, url }),
    'a header more': (config) => ({ ...config, headers: { ...config.headers, Again: 'yes' } }),
  };
  for (const [how, repeatOf] of Object.entries(repeats)) {
    it(`serves neither an interceptor's repeat with ${how}, nor a later caller`, () => {
      const response = (result) =>
        result.data === 'expired'
          ? $http.post('/login').then(() => $http(repeatOf(result.config)))
          : result;
      bootSharing(RULE, intercepting({ response }));
      const outcome = get('/a');
      ['expired', 'ok', 'data'].forEach((body) => respond(body));
      expect([outcome().value.data, sentUrls()]).toEqual(['data', ['/a', '/login', '/a']]);
      get('/a');
      expect(sentUrls().slice(3)).not.toContain('/login');
      respondToAll();
    });
  }

  it('is dropped when an interceptor rejects it', () => {
    bootSharing(RULE, intercepting({ response: (result) => $q.reject(result) }));
    expect(['/a', '/a'].map(isSent)).toEqual([true, true]);
  });

  it('is dropped when a later caller rejects it', () => {
    bootSharing(RULE);
    isSent('/a');
    get('/a', { transformResponse: throwing(new Error('bad')) })();
    logged.length = 0;
    expect(isSent('/a')).toBe(true);
  });

  it('serves nobody while an interceptor still holds it', () => {
    let gate;
    bootSharing(RULE, intercepting({ response: (result) => gate.promise.then(() => result) }));
    gate = $q.defer();
    expect(['/a', '/a'].map(isSent)).toEqual([true, true]);
    gate.resolve();
    digest();
    expect(isSent('/a')).toBe(false);
  });

  it("serves a call from its caller's own callback", () => {
    bootSharing(RULE);
    const second = observe($http.get('/a').then(() => $http.get('/a')));
    respond('A');
    expect([second().value.data, sent().length]).toEqual(['A', 1]);
  });
});

describe('share caches', () => {
  const bodies = {
    '<!DOCTYPE html>\n<title>Log in</title>': false,
    '\ufeff <!-- app -->\n<HTML lang="en">': false,
    '<?xml version="1.0"?><html>': false,
    '<p>A fragment</p>': true,
    '{"page":"<html>"}': true,
  };
  for (const [body, isCached] of Object.entries(bodies)) {
    it(`${isCached ? 'the body' : 'no whole HTML page such as'} ${JSON.stringify(body)}`, () => {
      bootSharing(RULE);
      get('/a');
      sent()[0].answer(body);
      expect(isSent('/a')).toBe(!isCached);
    });
  }

  it('nothing for a URL past a GET of it with cache: false', () => {
    bootSharing({ ...RULE, ignoreParams: ['_'] });
    ['/a', '/a?page=2', '/b'].forEach(isSent);
    isSent(() => $http.get('/a?_=1', { cache: false }));
    expect(['/a', '/a?page=2', '/b'].map(isSent)).toEqual([true, false, false]);
  });

  it('nothing that seems to come from the future', () => {
    bootSharing(RULE);
    isSent('/a');
    setClockBack(10);
    expect(isSent('/a')).toBe(true);
  });

  const requests = {
    'under no rule': () => $http.post('/other'),
    'of $httpOnce': () => $httpOnce('/other', { ttl: 0 }),
  };
  for (const [name, request] of Object.entries(requests)) {
    it(`no response beyond its ttl, once a request ${name} is made`, () => {
      bootSharing([
        { path: '/short', ttl: 100, keepOnWrite: true },
        { path: '/long', ...RULE },
      ]);
      ['/long', '/short'].forEach(isSent);
      for (const [wait, left] of [
        [100, 1],
        [60000, 0],
      ]) {
        tick(wait);
        observe(request());
        digest();
        expect($httpOnce.stats().size).toBe(left);
        respond('', { status: 500 });
      }
    });
  }
});

describe('a response that a later request overlaps', () => {
  beforeEach(() => {
    bootSharing(RULE);
    get('/a')();
    tick(1500);
    get('/a')();
  });

  it('is cached, until the newer one arrives', () => {
    respond('old', { index: 0 });
    expect(cachedBody('/a')).toBe('old');
    respond('new');
    expect(cachedBody('/a')).toBe('new');
  });

  it('does not replace the newer one', () => {
    respond('new');
    respond('old', { index: 0 });
    expect(cachedBody('/a')).toBe('new');
  });

  const events = {
    'a newer 404': () => respond('', { status: 404 }),
    'a write': () => isSent(() => $http.put('/a', {})),
    'an invalidation': () => $httpOnce.invalidate('/a'),
    'clear()': () => $httpOnce.clear(),
  };
  for (const [name, happen] of Object.entries(events)) {
    it(`is not cached after ${name}`, () => {
      happen();
      respond('old', { index: 0 });
      expect(isSent('/a')).toBe(true);
      respondToAll();
    });
  }
});

describe("share gets past the browser's cache", () => {
  const headers = 'Cache-Control: max-age=3600';
  function bypasses(status) {
    tick(100);
    get('/a/1');
    respond('', { headers, status });
    return 'Cache-Control' in sent().at(-1).headers;
  }

  beforeEach(() => {
    bootSharing({ ttl: 100 });
    bypasses();
  });

  for (const [url, expected] of Object.entries({
    '/a/1': true,
    '/a': true,
    '/a/1/b': true,
    '/a/2': false,
  })) {
    it(`${expected ? 'once' : 'not'} after a write to ${url}`, () => {
      isSent(() => $http.put(url, {}));
      expect([bypasses(), bypasses()]).toEqual([expected, false]);
    });
  }

  it('not after an invalidation of another URL', () => {
    $httpOnce.invalidate('/b');
    expect(bypasses()).toBe(false);
  });

  it('again, if the refetch has failed', () => {
    $httpOnce.invalidate('/a');
    expect([bypasses(-1), bypasses(), bypasses()]).toEqual([true, true, false]);
  });

  it('again, if a write came during the refetch', () => {
    $httpOnce.invalidate('/a');
    get('/a/1')();
    isSent(() => $http.put('/a/1', {}));
    respond('', { headers, index: 1 });
    expect(bypasses()).toBe(true);
  });
});
