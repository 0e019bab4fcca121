import {
  $http,
  $httpBackend,
  $httpDelay,
  $httpOnce,
  $q,
  $timeout,
  boot,
  digest,
  digests,
  logged,
  pendingTimers,
  tick,
} from '../support/app';
import { PENDING, throwing, xhrStatus } from '../support/helpers';
import { config, intercepting, withDecorator, withOnceDefaults } from '../support/modules';
import {
  bootSharing,
  get,
  isSent,
  respond,
  respondToAll,
  sent,
  sharing,
  withoutMockTimeout,
} from '../support/share';

const states = () => sent().map(({ state }) => state);

describe('each caller under share', () => {
  /** The first sends, the second joins, and the third is a hit. */
  function threeCallers(body, optionsOf = () => {}) {
    const callers = [0, 1].map((index) => get('/a', optionsOf(index)));
    sent()[0].answer(body, 201, 'Content-Type: application/json\nX-Total: 7');
    callers.push(get('/a', optionsOf(2)));
    return callers.map((read) => read().value);
  }

  it('gets the real status and headers', () => {
    bootSharing({ ttl: 1000 });
    for (const response of threeCallers('[]')) {
      expect(response.status).toBe(201);
      expect(response.headers('X-Total')).toBe('7');
      expect(response.xhrStatus).toBe(xhrStatus('complete'));
    }
  });

  it('runs its own interceptors and transforms', () => {
    const response = (given) => ({ ...given, data: `${given.data}, for ${given.config.who}` });
    bootSharing({ ttl: 1000 }, intercepting({ response }));
    const responses = threeCallers('x', (who) => ({
      who,
      transformResponse: (text) => text + who,
    }));
    expect(responses.map(({ data }) => data)).toEqual(['x0, for 0', 'x1, for 1', 'x2, for 2']);
  });

  const bodies = {
    'JSON text': () => '{"list":[1]}',
    'an object': () => ({ list: [1] }),
    'an ArrayBuffer': () => new Uint8Array([1, 2]).buffer,
    'a Blob': () => new Blob(['ab'], { type: 'text/plain' }),
  };
  for (const [kind, create] of Object.entries(bodies)) {
    it(`gets its own copy of ${kind}`, () => {
      bootSharing({ ttl: 1000 });
      const data = threeCallers(create()).map((response) => response.data);
      const shapeOf = ({ list, byteLength, size, type }) => ({ list, byteLength, size, type });
      expect(new Set(data).size).toBe(3);
      expect(shapeOf(data[2])).toEqual(shapeOf(angular.fromJson(create())));
    });
  }

  for (const ttl of [0, 1000]) {
    it(`is safe from the first caller's edits, with a ttl of ${ttl}`, () => {
      bootSharing({ ttl });
      $http.get('/a').then(({ data }) => data.list.pop());
      const joined = get('/a');
      sent()[0].answer({ list: [1] });
      expect(joined().value.data).toEqual({ list: [1] });
    });
  }

  it('gets a failure, which is not cached', () => {
    bootSharing({ ttl: 1000 });
    const callers = [get('/a'), get('/a')];
    respond('no', { status: 404 });
    expect(callers.map((read) => read().reason.status)).toEqual([404, 404]);
    expect(isSent('/a')).toBe(true);
  });

  it('gets its response in the one digest that it causes', () => {
    bootSharing(true);
    [1, 2, 3].forEach(() => get('/a'));
    const [request] = sent();
    const before = digests;
    request.answer('A');
    expect(digests).toBe(before + 1);
    expect($http.pendingRequests).toEqual([]);
  });

  it('sees nothing of ours on its config', () => {
    const namesUnder = (rules) => {
      bootSharing(rules);
      const caller = get('/a');
      respond(1);
      return Object.keys(caller().value.config);
    };
    expect(namesUnder({ ttl: 1, retry: 1, inOrder: true })).toEqual(namesUnder(false));
  });
});

describe('a request under share joins one in flight', () => {
  function joinsAfter(ttl, ms) {
    bootSharing({ ttl });
    get('/a')();
    tick(ms);
    get('/a');
    const joins = sent().length === 1;
    respondToAll();
    return joins;
  }

  it('without a ttl, only in the same digest', () => expect(joinsAfter(0, 0)).toBe(false));
  it('within the ttl', () => expect(joinsAfter(500, 499)).toBe(true));
  it('not past the ttl', () => expect(joinsAfter(500, 500)).toBe(false));
  it('within a second', () => expect(joinsAfter(Infinity, 999)).toBe(true));
  it('not past a second', () => expect(joinsAfter(Infinity, 1000)).toBe(false));

  it('in a later tick of the same digest', () => {
    bootSharing(true);
    get('/a');
    $q.when().then(() => $q.when().then(() => get('/a')));
    expect(sent().length).toBe(1);
    respondToAll();
  });

  it('and where it does not, the older response is not cached over the newer', () => {
    bootSharing({ ttl: Infinity });
    get('/a')();
    tick(1000);
    get('/a');
    respond('new');
    respond('old', { index: 0 });
    expect(get('/a')().value.data).toBe('new');
  });
});

describe('the cache of share', () => {
  it('keeps a response for its ttl', () => {
    bootSharing({ ttl: 100 });
    isSent('/a');
    tick(99);
    expect(isSent('/a')).toBe(false);
    tick(1);
    expect(isSent('/a')).toBe(true);
  });

  it('keeps nothing without a ttl', () => {
    bootSharing(true);
    isSent('/a');
    expect($httpOnce.stats().size).toBe(0);
  });

  it('keeps no 202', () => {
    bootSharing({ ttl: 100 });
    get('/a');
    respond('working', { status: 202 });
    expect(isSent('/a')).toBe(true);
  });

  it('pays no heed to Cache-Control', () => {
    bootSharing({ ttl: 100 });
    get('/a');
    respond(1, { headers: 'Cache-Control: no-store' });
    expect(isSent('/a')).toBe(false);
  });

  it('keeps no response that arrives after the user has changed', () => {
    let user = 'ann';
    bootSharing({ ttl: 100 });
    $httpOnce.varyBy(() => user);
    get('/a')();
    user = 'bob';
    respond(1);
    user = 'ann';
    expect(isSent('/a')).toBe(true);
  });

  it('obeys invalidate, with or without the ignored params', () => {
    bootSharing({ ttl: 100, ignoreParams: ['_'] });
    for (const match of ['/a', '/a?q=1', '/a?_=1&q=1', /q=1/]) {
      ['/a?_=1&q=1', '/b'].forEach(isSent);
      $httpOnce.invalidate(match);
      expect(isSent('/a?_=1&q=1')).withContext(match).toBe(true);
      expect(isSent('/b')).withContext(match).toBe(false);
    }
  });

  it('obeys invalidate by the URL before or after the interceptors', () => {
    const request = (given) => ({ ...given, url: `/api${given.url}` });
    bootSharing({ ttl: 100 }, intercepting({ request }));
    isSent('/a');
    for (const match of ['/a', '/api/a']) {
      $httpOnce.invalidate(match);
      expect(isSent('/a')).withContext(match).toBe(true);
    }
  });

  it('obeys clear', () => {
    bootSharing({ ttl: 100, keepOnWrite: true });
    isSent('/a');
    $httpOnce.clear();
    expect(isSent('/a')).toBe(true);
  });

  it('obeys capacity', () => {
    bootSharing({ ttl: 100 }, withOnceDefaults({ capacity: 2 }));
    ['/a', '/b', '/a', '/c'].forEach(isSent);
    expect(isSent('/a')).toBe(false);
    expect(isSent('/b')).toBe(true);
  });

  it('counts in stats', () => {
    bootSharing({ ttl: 100 });
    get('/a');
    get('/a');
    respond(1);
    get('/a')();
    expect($httpOnce.stats()).toEqual({ hits: 2, misses: 1, size: 1 });
  });

  it('serves no caller of $httpOnce', () => {
    bootSharing({ ttl: 100 });
    isSent('/a');
    expect($httpOnce.peek('/a')).toBeUndefined();
  });
});

describe('a hit under share', () => {
  it('arrives in a later task, in one digest with the other hits', () => {
    bootSharing({ ttl: 100 }, withoutMockTimeout);
    isSent('/a');
    const seenIn = [];
    [1, 2].forEach(() => $http.get('/a').then(() => seenIn.push(digests)));
    digest();
    expect(seenIn).toEqual([]);
    const before = digests;
    tick();
    expect(seenIn).toEqual([before + 1, before + 1]);
  });

  it('lets a long poll go on without freezing the page', () => {
    bootSharing({ ttl: 100 }, withoutMockTimeout);
    isSent('/a');
    let rounds = 0;
    const poll = () => $http.get('/a').then(() => ++rounds < 500 && void poll());
    poll();
    digest();
    expect(rounds).toBe(0);
    tick();
    expect(rounds).toBe(500);
  });

  for (const useApplyAsync of [false, true]) {
    it(`under ngMock needs no flush, with useApplyAsync(${useApplyAsync})`, () => {
      const applying = config('$httpProvider', (provider) => provider.useApplyAsync(useApplyAsync));
      bootSharing({ ttl: 100 }, applying);
      isSent('/a');
      const show = jasmine.createSpy();
      $http.get('/a').then(show);
      digest();
      expect(show).toHaveBeenCalledTimes(1);
    });
  }

  it('is not delayed by $httpDelay', () => {
    boot(sharing({ ttl: 1000 }));
    $httpDelay.set(100);
    $httpBackend.expectGET('/a').respond('A');
    const first = get('/a');
    $httpBackend.flush();
    expect(first()).toBe(PENDING);
    tick(100);
    expect(get('/a')().value.data).toBe('A');
  });
});

describe("a caller's timeout under share", () => {
  const kinds = {
    'in ms': [() => 100, 'timeout'],
    'as text': [() => '100', 'timeout'],
    'of $timeout': [() => $timeout(angular.noop, 100), 'timeout'],
    'as a promise': [() => $timeout(angular.noop, 100).then(angular.noop), 'abort'],
  };
  for (const [kind, [create, reason]] of Object.entries(kinds)) {
    it(`${kind} ends that caller alone`, () => {
      bootSharing(true);
      const [hasty, patient] = [get('/a', { timeout: create() }), get('/a')];
      digest();
      tick(100);
      expect(hasty().reason.status).toBe(-1);
      expect(hasty().reason.xhrStatus).toBe(xhrStatus(reason));
      respond('A');
      expect(patient().value.data).toBe('A');
    });
  }

  for (const retry of [0, 2]) {
    it(`aborts the request when no caller is left, with retry ${retry}`, () => {
      bootSharing({ ttl: 1000, retry });
      [100, 200].forEach((timeout) => get('/a', { timeout }));
      digest();
      tick(100);
      expect(states()).toEqual(['open']);
      tick(100);
      expect(states()).toEqual(['aborted']);
      expect(isSent('/a')).toBe(true);
    });
  }

  it('leaves no timer after the response', () => {
    bootSharing(true);
    get('/a', { timeout: 100 });
    respond('A');
    expect(pendingTimers()).toBe(0);
  });

  it('that is already up ends a hit, and sends nothing', () => {
    bootSharing({ ttl: 1000 });
    isSent('/a');
    const timeout = $q.when();
    expect(get('/a', { timeout })().reason.status).toBe(-1);
    expect(get('/b', { timeout })().reason.status).toBe(-1);
    expect(sent().length).toBe(1);
  });
});

describe('under share, a backend', () => {
  const withBackend = (backend) =>
    withDecorator('$httpBackend', (real) => Object.assign(backend, real));

  for (const rule of [{ inOrder: true }, { inOrder: true, retry: 2 }]) {
    it(`that throws fails the caller at once, and blocks nothing, under ${JSON.stringify(rule)}`, () => {
      boot(sharing({ ...rule, ttl: 1000 }));
      expect(get('/a', { timeout: 100 })().reason.message).toContain('Unexpected request: GET /a');
      logged.length = 0;
      $httpBackend.expectGET('/a').respond('A');
      const next = get('/a');
      $httpBackend.flush();
      expect(next().value.data).toBe('A');
    });

    it(`may respond within the call, under ${JSON.stringify(rule)}`, () => {
      boot(
        sharing(rule),
        withBackend((method, url, data, callback) => callback(200, url)),
      );
      expect(get('/a')().value.data).toBe('/a');
    });
  }

  it('gets the request unshared when a rule throws, and the throw is reported', () => {
    const error = new Error('bad predicate');
    bootSharing([{ url: throwing(error) }, { ttl: 1000 }]);
    expect(['/a', '/a'].map(isSent)).toEqual([true, true]);
    expect(logged.splice(0)).toEqual([error, error]);
  });
});
