import { $http, $httpOnce, $q, $query, digest, tick } from '../support/app';
import { config, intercepting } from '../support/modules';
import { bootSharing, respond, respondToAll, sent, withoutMockTimeout } from '../support/share';

const CACHED = { path: '/cached', ttl: Infinity };
const applyingAsync = config('$httpProvider', (provider) => provider.useApplyAsync(true));
/** It makes a failure take more ticks through the interceptors than a success. */
const slowAtFailures = intercepting({
  responseError: (failure) =>
    $q
      .when()
      .then()
      .then(angular.noop)
      .then(() => $q.reject(failure)),
});
let shown;

/** Notes the outcome of a GET, as a screen with one list would show it. */
function show(url, options) {
  $http.get(url, options).then(
    () => shown.push(url),
    ({ status }) => shown.push(`${url} ${status}`),
  );
  digest();
  tick();
}

/** Starts an app in which a request for `/cached` has taken `duration` ms. */
function start(rules, { duration = 300, modules = [withoutMockTimeout] } = {}) {
  bootSharing(rules, 'qUtils.query', ...modules);
  shown = [];
  show('/cached');
  tick(duration);
  respond('');
  tick();
  shown = [];
}

describe('a hit under share', () => {
  for (const [name, rules] of Object.entries({ 'no rule': CACHED, 'another rule': [CACHED, {}] })) {
    it(`waits for an earlier GET under ${name}`, () => {
      start(rules);
      ['/tab', '/cached'].forEach((url) => show(url));
      tick(299);
      respond('');
      expect(shown).toEqual(['/tab', '/cached']);
    });
  }

  const calls = { $httpOnce: () => $httpOnce('/tab'), $query: () => $query('/tab') };
  for (const [name, call] of Object.entries(calls)) {
    it(`waits for an earlier GET of ${name}`, () => {
      start(CACHED);
      const query = call();
      digest();
      show('/cached');
      expect(shown).toEqual([]);
      respond('');
      expect(shown).toEqual(['/cached']);
      query.stop?.();
    });
  }

  it('waits for no later GET', () => {
    start(CACHED);
    ['/first', '/cached', '/last'].forEach((url) => show(url));
    respond('', { index: 1 });
    expect(shown).toEqual(['/first', '/cached']);
    respondToAll();
  });

  it('waits for no write, and for nothing under skip', () => {
    start([
      { ...CACHED, keepOnWrite: true },
      { path: '/poll', skip: true },
    ]);
    $http.post('/other', {});
    $httpOnce('/poll');
    ['/poll', '/cached'].forEach((url) => show(url));
    expect(shown).toEqual(['/cached']);
    respondToAll();
  });

  it('waits no longer than its request took', () => {
    start(CACHED);
    ['/tab', '/cached'].forEach((url) => show(url));
    tick(299);
    expect(shown).toEqual([]);
    tick(1);
    expect(shown).toEqual(['/cached']);
    respond('');
  });

  it('goes by the last attempt of its request', () => {
    bootSharing({ ...CACHED, retry: { minTimeout: 1000 } }, withoutMockTimeout);
    shown = [];
    show('/cached');
    respond('', { status: 503 });
    [1000, 50].forEach((ms) => tick(ms));
    respond('');
    ['/tab', '/cached'].forEach((url) => show(url));
    tick(50);
    expect(shown).toEqual(['/cached', '/cached']);
    respond('');
  });

  it('stops waiting for a GET that is five seconds old', () => {
    start(CACHED);
    show('/hung');
    tick(4900);
    show('/cached');
    expect(shown).toEqual([]);
    tick(100);
    show('/cached');
    expect(shown).toEqual(['/cached', '/cached']);
    respond('');
  });

  it('is delivered by a numeric timeout', () => {
    start(CACHED);
    show('/tab');
    show('/cached', { timeout: 10 });
    tick(10);
    expect(shown).toEqual(['/cached']);
    respond('');
  });

  it('fails with -1 when it is cancelled, and stays cached', () => {
    start(CACHED);
    const cancel = $q.defer();
    show('/tab');
    show('/cached', { timeout: cancel.promise });
    cancel.resolve();
    respond('');
    show('/cached');
    expect(shown).toEqual(['/cached -1', '/tab', '/cached']);
  });

  it('takes its turn under inOrder afterwards', () => {
    start({ ttl: Infinity, inOrder: true });
    ['/tab', '/cached'].forEach((url) => show(url));
    tick(1000);
    respond('');
    expect(shown).toEqual(['/tab', '/cached']);
  });

  it('follows a failure under useApplyAsync', () => {
    start(CACHED, { modules: [withoutMockTimeout, applyingAsync, slowAtFailures] });
    ['/tab', '/cached'].forEach((url) => show(url));
    sent().at(-1).answer('', 500);
    tick();
    expect(shown).toEqual(['/tab 500', '/cached']);
  });

  it('waits for nothing under ngMock', () => {
    start(CACHED, { modules: [] });
    ['/tab', '/cached'].forEach((url) => show(url));
    expect(shown).toEqual(['/cached']);
    respond('');
  });
});

describe('a joined call under share', () => {
  function joinBehindAnotherGet() {
    start({ path: '/a', ttl: 1000 });
    show('/a');
    tick(100);
    ['/tab', '/a'].forEach((url) => show(url));
    tick(200);
    respond('', { index: 1 });
  }

  it('waits for a GET that was made before it, though the sender does not', () => {
    joinBehindAnotherGet();
    respond('');
    expect(shown).toEqual(['/a', '/tab', '/a']);
  });

  it('comes no later than its own request would have', () => {
    joinBehindAnotherGet();
    tick(100);
    expect(shown).toEqual(['/a', '/a']);
    respond('');
  });
});

describe('inOrder', () => {
  it('keeps a failure in its place under useApplyAsync', () => {
    bootSharing({ inOrder: true }, applyingAsync, slowAtFailures);
    shown = [];
    ['/a', '/b'].forEach((url) => show(url));
    const [first, second] = sent();
    second.answer('');
    first.answer('', 500);
    tick();
    expect(shown).toEqual(['/a 500', '/b']);
  });

  it("gives an interceptor's repeat the place of its first request", () => {
    bootSharing(
      { inOrder: true },
      intercepting({ responseError: (failure) => $http(failure.config) }),
    );
    shown = [];
    ['/a', '/b'].forEach((url) => show(url));
    respond('', { index: 0, status: 401 });
    [1, 2].forEach((index) => respond('', { index }));
    expect(shown).toEqual(['/a', '/b']);
  });

  it('keeps its order when the same rule is set again', () => {
    bootSharing({ inOrder: true });
    shown = [];
    show('/a');
    $httpOnce.share([{ path: '/other' }, { inOrder: true }]);
    show('/b');
    [1, 0].forEach((index) => respond('', { index }));
    expect(shown).toEqual(['/a', '/b']);
  });
});
