import {
  $emitter,
  $http,
  $httpBackend,
  $httpDelay,
  $httpOnce,
  $qUtils,
  $rootScope,
  boot,
  bootExactly,
  digests,
  tick,
} from '../support/app';
import { manualTask } from '../support/helpers';

function digestsOf(act) {
  tick();
  const before = digests;
  act();
  tick();
  return digests - before;
}

describe('digests', () => {
  beforeEach(() => boot());

  it('a delayed response costs no more than an undelayed one', () => {
    bootExactly('ngMock', 'ngMockE2E', 'qUtils');
    $httpBackend.whenGET('/a').respond('A');
    const show = jasmine.createSpy();
    const request = () => {
      $rootScope.$apply(() => $http.get('/a', { timeout: 500 }).then(show));
      [0, 100, 1000].forEach(tick);
    };
    const undelayed = digestsOf(request);
    $httpDelay.set(100);
    expect([undelayed, digestsOf(request), show.calls.count()]).toEqual([2, 2, 2]);
  });

  it('a timeout that does not fire costs none', () => {
    const finish = (wrap) => () => {
      const task = manualTask();
      $rootScope.$apply(() => wrap(task).then(angular.noop));
      task.runs[0].resolve();
      tick(1000);
    };
    expect(digestsOf(finish((task) => $qUtils.timeout(task, 500)))).toBe(
      digestsOf(finish((task) => task())),
    );
  });

  it('a burst of emits costs one, and none inside a digest or without a listener', () => {
    const emitter = $emitter();
    const burst = () => [1, 2, 3].forEach((n) => emitter.emit('a', n));
    expect(digestsOf(burst)).toBe(0);
    emitter.on('a', angular.noop);
    expect([digestsOf(burst), digestsOf(burst)]).toEqual([1, 1]);
    expect(digestsOf(() => $rootScope.$apply(burst))).toBe(1);
  });

  it('any number of hits inside a digest cost none more', () => {
    $httpOnce.put('/a', 'A');
    const show = jasmine.createSpy();
    const hit = () => {
      for (let count = 0; count < 100; count++)
        $httpOnce('/a', count % 2 ? { copy: true } : undefined).then(show);
    };
    expect([digestsOf(() => $rootScope.$apply(hit)), show.calls.count()]).toEqual([1, 100]);
  });

  it('tying work to a scope costs none, and leaves no watcher after the next', () => {
    $emitter().on('a', angular.noop, { cancelOn: $rootScope.$new() });
    expect(digestsOf(() => $emitter().on('a', angular.noop, { cancelOn: $rootScope.$new() }))).toBe(
      0,
    );
    $rootScope.$digest();
    expect($rootScope.$$watchers.length).toBe(0);
  });

  it('pausing or resuming a queue outside a digest gets one', () => {
    const { pause, resume } = $qUtils.queue(fail);
    expect([pause, resume].map(digestsOf)).toEqual([1, 1]);
  });

  it('live state that changes outside a digest gets one', () => {
    const never = manualTask();
    const save = $qUtils.exclusive(never);
    const poll = $qUtils.poll(never, { interval: Infinity, immediate: false });
    const changes = [save, poll.refresh, poll.stop, () => $qUtils.tracker().add({ then() {} })];
    expect(changes.map(digestsOf)).toEqual([1, 1, 1, 1]);
  });
});
