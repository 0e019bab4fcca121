import { $http, $httpBackend, $httpDelay, boot, digest, tick } from '../support/app';
import { expectBadArgument, observe, PENDING, xhrStatus } from '../support/helpers';
import { config } from '../support/modules';

describe('$httpDelay', () => {
  let reached;
  function start(...modules) {
    boot(...modules);
    reached = 0;
    ['GET', 'POST'].forEach((method) =>
      $httpBackend.when(method, /./).respond(() => (reached++, [200, 'ok'])),
    );
  }
  beforeEach(() => start());

  /** Sends a request and gives its response, with the ms that it took. */
  function send(url = '/a', options) {
    const result = observe($http({ method: 'GET', url, ...options }).catch(angular.identity));
    digest();
    try {
      $httpBackend.verifyNoOutstandingRequest();
    } catch {
      $httpBackend.flush();
    }
    tick();
    let ms = 0;
    for (; result() === PENDING; ms++) tick(1);
    return { ...result().value, ms };
  }
  const sample = (count, field) => Array.from({ length: count }, () => send()[field]);

  it('applies the first rule that matches', () => {
    $httpDelay.set([
      { method: 'post', url: '/a', delay: 1 },
      { url: '/a/quick' },
      { url: '/a', delay: 2 },
      { url: /q=b/g, delay: 3 },
      { url: (url) => url === '/c', delay: 4 },
    ]);
    const delays = ['/a/quick', '/a/1', '/x?q=b', '/x?q=b', '/c', '/ab'].map((url) => send(url).ms);
    expect([send('/a', { method: 'POST' }).ms, ...delays]).toEqual([1, 0, 2, 3, 3, 4, 0]);
  });

  it('asks a function, and fails the request if its answer is no duration', () => {
    const delay = jasmine.createSpy().and.returnValue(7);
    $httpDelay.set(delay);
    expect(
      send('/a', { method: 'POST', params: { q: 1 }, data: { n: 1 }, headers: { X: 'y' } }).ms,
    ).toBe(7);
    expect(delay).toHaveBeenCalledOnceWith({
      method: 'POST',
      url: '/a?q=1',
      data: '{"n":1}',
      headers: jasmine.objectContaining({ X: 'y' }),
    });
    delay.and.returnValue(-1);
    expectBadArgument(() => $httpBackend('GET', '/a', null, fail, {}), '$httpDelay: delay must be');
  });

  it('spreads a range over its whole width, repeatably with a seed', () => {
    $httpDelay.set([10, 20]);
    const [first, again, other] = [1, 1, 2].map(
      (seed) => ($httpDelay.seed(seed), sample(60, 'ms')),
    );
    expect(again).toEqual(first);
    expect(other).not.toEqual(first);
    expect([Math.min(...first), Math.max(...first)]).toEqual([11, 20]);
  });

  it('fails a share of requests after the delay, without reaching the backend', () => {
    $httpDelay.set({ failRate: 1, delay: 5 });
    expect(send()).toEqual(jasmine.objectContaining({ status: -1, ms: 5, data: null }));
    expect(send().xhrStatus).toBe(xhrStatus('error'));

    $httpDelay.set({ failRate: 0.25, status: 503 });
    $httpDelay.seed(-1);
    const failed = sample(400, 'status').filter((status) => status === 503).length;
    expect(Math.abs(failed - 100)).toBeLessThan(25);
    expect(reached).toBe(400 - failed);
  });

  it('counts a timeout from the start of the request, not from the answer', () => {
    $httpDelay.set(100);
    const result = observe($http.get('/a', { timeout: 120 }));
    digest();
    tick(50);
    $httpBackend.flush();
    tick(69);
    expect(result()).toBe(PENDING);
    tick(1);
    expect(result().reason.status).toBe(-1);
  });

  it('lets a timeout come before a failure that it has planned', () => {
    $httpDelay.set({ failRate: 1, status: 503, delay: 50 });
    const [early, late] = [20, 80].map((timeout) => send('/a', { timeout }));
    expect([early, late].map(({ status, ms }) => [status, ms])).toEqual([
      [-1, 20],
      [503, 50],
    ]);
    expect([early.xhrStatus, late.xhrStatus]).toEqual(['timeout', 'complete'].map(xhrStatus));
  });

  it('resets to the setting and seed of the config block', () => {
    start(config('$httpDelayProvider', (provider) => (provider.set([0, 30]), provider.seed(0))));
    const first = sample(5, 'ms');
    $httpDelay.set(1);
    $httpDelay.seed(9);
    $httpDelay.reset();
    expect([$httpDelay.get(), sample(5, 'ms')]).toEqual([[0, 30], first]);
  });

  it('keeps its own copy of the setting', () => {
    expect($httpDelay.get()).toBeUndefined();
    const rule = { delay: [3, 3] };
    $httpDelay.set(rule);
    rule.delay[1] = $httpDelay.get().delay[1] = 50;
    expect([$httpDelay.get(), send().ms]).toEqual([{ delay: [3, 3] }, 3]);
  });

  it('refuses a bad setting and keeps the old one', () => {
    $httpDelay.set(2);
    const bad = [
      [-1, 'delay'],
      [NaN, 'delay'],
      ['5', 'delay'],
      [null, 'delay'],
      [[5, 1], 'delay'],
      [[1], 'delay'],
      [[0, Infinity], 'delay'],
      [{ failRate: 2 }, 'failRate'],
      [{ status: 200 }, 'status'],
      [{ url: 1 }, 'url'],
      [{ method: 1 }, 'method'],
      [[{ delay: 1 }, { delay: -1 }], 'delay'],
      [[{}, 5], 'must be a plain object'],
      [{ dealy: 1 }, 'unknown field dealy'],
    ];
    bad.forEach(([setting, cause]) => expectBadArgument(() => $httpDelay.set(setting), cause));
    [null, '1', undefined].forEach((seed) =>
      expectBadArgument(() => $httpDelay.seed(seed), 'seed must be'),
    );
    expect([$httpDelay.get(), send().ms]).toEqual([2, 2]);
  });
});
