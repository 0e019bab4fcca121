import { $http, $httpOnce, $injector, $q, $resource, digest, MINOR, tick } from '../support/app';
import { expectBadArgument, expectUnhandled, observe, PENDING } from '../support/helpers';
import { intercepting } from '../support/modules';
import { bootSharing, createSpinner, get, respond, respondToAll, sent } from '../support/share';

const RULE = { path: '/search', latest: true };

/** Each search has a digest of its own. */
function search(...terms) {
  return terms.map((q) => {
    const outcome = get(`/search?q=${q}`);
    digest();
    return () => outcome().value?.data ?? outcome().reason?.status ?? outcome();
  });
}

const outcomes = (searches) => searches.map((outcome) => outcome());

describe('share with latest', () => {
  for (const order of [
    [0, 1],
    [1, 0],
  ]) {
    it(`leaves the older caller pending when the responses come in the order ${order}`, () => {
      bootSharing(RULE);
      const searches = search('a', 'b');
      order.forEach((index) => respond('AB'[index], { index }));
      expect(outcomes(searches)).toEqual([PENDING, 'B']);
    });
  }

  it('lets a superseded request run to its end, and the interceptors see that', () => {
    const spinner = createSpinner();
    bootSharing(RULE, spinner.module);
    search('a', 'b', 'c');
    expect(sent().map(({ state }) => state)).toEqual(['open', 'open', 'open']);
    respond('', { index: 0, status: 500 });
    respondToAll();
    expect([spinner.count, $http.pendingRequests.length]).toEqual([0, 0]);
  });

  it('hides the failure and the timeout of a superseded request', () => {
    bootSharing(RULE);
    $http.get('/search?q=a');
    const timed = get('/search?q=b', { timeout: 10 });
    digest();
    search('c');
    respond('', { index: 0, status: 500 });
    tick(10);
    respond('C');
    expect(timed()).toBe(PENDING);
    expectUnhandled(0);
  });

  it('supersedes no request of the same digest', () => {
    bootSharing(RULE);
    const both = [get('/search?q=a'), get('/search?q=b')];
    respondToAll();
    expect(both.map((outcome) => outcome().value.status)).toEqual([200, 200]);
  });

  it('supersedes no request for the same thing', () => {
    bootSharing(RULE);
    const searches = search('a', 'a');
    [0, 1].forEach((index) => respond('A', { index }));
    expect(outcomes(searches)).toEqual(['A', 'A']);
  });

  it('delivers the last search when the user goes back to an earlier one', () => {
    bootSharing({ ...RULE, ttl: 1000 });
    const searches = search('a', 'b', 'a');
    [0, 1].forEach((index) => respond('AB'[index], { index }));
    expect(outcomes(searches)).toEqual([PENDING, PENDING, 'A']);
  });

  it('lets a hit supersede, and caches a superseded response', () => {
    bootSharing({ ...RULE, ttl: 1000 });
    search('a');
    respond('A');
    const searches = search('b', 'a');
    respond('B');
    expect(outcomes([...searches, ...search('b')])).toEqual([PENDING, 'A', 'B']);
  });

  it("supersedes no other rule's request", () => {
    bootSharing([RULE, { path: '/other', latest: true }]);
    const [first] = search('a');
    get('/other');
    respondToAll();
    expect(first()).toBe('');
  });

  it('supersedes a response that an interceptor still holds', () => {
    let gate;
    bootSharing(RULE, intercepting({ response: (response) => gate.promise.then(() => response) }));
    gate = $q.defer();
    const [first] = search('a');
    respond('A');
    const [second] = search('b');
    respond('B');
    gate.resolve();
    expect(outcomes([first, second])).toEqual([PENDING, 'B']);
  });

  it('keeps its order when the same rule is set again', () => {
    bootSharing(RULE);
    const [first] = search('a');
    $httpOnce.share([{ path: '/other' }, RULE]);
    search('b');
    respondToAll();
    expect(first()).toBe(PENDING);
  });

  it('calls no callback of a superseded $resource', () => {
    bootSharing(RULE);
    const shown = [];
    for (const q of ['a', 'b']) {
      $resource('/search').query({ q }, () => shown.push(q));
      digest();
    }
    [1, 0].forEach((index) => respond([], { index }));
    expect(shown).toEqual(['b']);
  });

  it('keeps no end-to-end runner waiting', () => {
    bootSharing(RULE);
    const $browser = $injector.get('$browser');
    const [began, ended] = ['$$incOutstandingRequestCount', '$$completeOutstandingRequest'].map(
      (name) => spyOn($browser, name),
    );
    search('a', 'b');
    respondToAll();
    digest();
    // Before 1.6 the real backend counts, and `$http` does not.
    expect([began.calls.count(), ended.calls.count()]).toEqual(MINOR < 6 ? [0, 0] : [2, 2]);
  });

  it('is refused together with inOrder', () => {
    bootSharing(false);
    expectBadArgument(() => $httpOnce.share({ ...RULE, inOrder: true }), 'latest or inOrder');
  });
});

describe("an interceptor's repeat under latest", () => {
  let count = 0;
  const repeats = {
    'of the config': (config) => config,
    'with a new cache buster': (config) => ({ ...config, params: { _: ++count } }),
    'of a new config': ({ method, url }) => ({ method, url, headers: { Token: 'new' } }),
  };
  for (const [how, repeatOf] of Object.entries(repeats)) {
    let login;
    let spinner;
    function start() {
      const responseError = ({ config }) => login.promise.then(() => $http(repeatOf(config)));
      spinner = createSpinner();
      bootSharing(RULE, spinner.module, intercepting({ responseError }));
      login = $q.defer();
    }

    it(`${how} reaches its caller`, () => {
      start();
      const [only] = search('a');
      respond('', { status: 401 });
      login.resolve();
      respond('A');
      expect(only()).toBe('A');
    });

    it(`${how} does not supersede a newer search`, () => {
      start();
      const searches = search('a', 'b');
      respond('', { index: 0, status: 401 });
      login.resolve();
      [1, 2].forEach((index) => respond('.BA'[index], { index }));
      expect(outcomes(searches)).toEqual([PENDING, 'B']);
      expect(spinner.count).toBe(0);
    });

    it(`${how} ends for the spinner, though a newer search follows it`, () => {
      start();
      const [first] = search('a');
      respond('', { status: 401 });
      login.resolve();
      digest();
      const [second] = search('b');
      [2, 1].forEach((index) => respond('.AB'[index], { index }));
      expect(outcomes([first, second])).toEqual([PENDING, 'B']);
      expect(spinner.count).toBe(0);
    });
  }

  it('leaves no mark on the config that the caller gets', () => {
    const keysUnder = (rules) => {
      bootSharing(rules);
      const outcome = observe($http.get('/search'));
      respond('');
      return Object.keys(outcome().value.config);
    };
    expect(keysUnder({ ...RULE, ttl: 1000 })).toEqual(keysUnder(false));
  });
});
