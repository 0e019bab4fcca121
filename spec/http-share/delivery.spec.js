import { $http, $httpOnce, $rootScope, digest, logged, tick } from '../support/app';
import { observe } from '../support/helpers';
import {
  bootSharing,
  countSent,
  isSent,
  respondToAll,
  sent,
  sentUrls,
  withoutMockTimeout,
} from '../support/share';

/** Runs `call` in a digest that never becomes stable. */
function inEndlessDigest(call) {
  let count = 0;
  const unwatch = $rootScope.$watch(() => ++count, angular.noop);
  call();
  expect(digest).toThrowError(/infdig/);
  unwatch();
  logged.length = 0;
}

describe('share needs no timer and no clean digest', () => {
  it('for a chain of hits, as in a hidden tab, where timers are late', async () => {
    bootSharing({ ttl: 1000 }, withoutMockTimeout);
    isSent('/a');
    const chain = (left) => (left ? $http.get('/a').then(() => chain(left - 1)) : 'done');
    const result = await new Promise((resolve) => {
      chain(10).then(resolve);
      digest();
    });
    expect([result, sent().length]).toEqual(['done', 1]);
  });

  it('for a hit that was asked for in a digest that ends in infdig', () => {
    bootSharing({ ttl: 1000 }, withoutMockTimeout);
    isSent('/a');
    const show = jasmine.createSpy();
    inEndlessDigest(() => $http.get('/a').then(show));
    tick();
    expect(show).toHaveBeenCalledTimes(1);
  });

  it('for a batch of such a digest', () => {
    bootSharing({ path: '/:id', batch: { url: (ids) => `/?ids=${ids}` } }, withoutMockTimeout);
    const requests = sent();
    inEndlessDigest(() => ['/1', '/2'].forEach((url) => $http.get(url)));
    tick();
    expect(requests.map(({ url }) => url)).toEqual(['/?ids=1,2']);
    [1, 2].forEach(respondToAll);
  });

  it('to know that such a digest has ended', () => {
    bootSharing(true, withoutMockTimeout);
    inEndlessDigest(() => $http.get('/a'));
    tick();
    $http.get('/a');
    expect(sentUrls()).toEqual(['/a', '/a']);
    respondToAll();
  });
});

describe('after the app has replaced $http.pendingRequests', () => {
  beforeEach(() => {
    bootSharing(true);
    $http.pendingRequests = [];
  });

  it('share still joins', () => {
    expect(countSent(...Array(2).fill(() => $http.get('/a')))).toBe(1);
  });

  it('$httpOnce still aborts a request that nobody waits for', () => {
    const cancelOn = $rootScope.$new();
    observe($httpOnce('/a', { cancelOn }))();
    cancelOn.$destroy();
    expect(sent()[0].state).toBe('aborted');
  });
});
