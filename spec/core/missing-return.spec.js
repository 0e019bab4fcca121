import { $http, $httpOnce, $mutation, $qUtils, $rootScope, digest } from '../support/app';
import { observe, outcomeOf, takeWarnings, throwing } from '../support/helpers';
import { asked, bootLive, live, open, scope, useLiveApp } from '../support/live';
import { intercepting } from '../support/modules';

describe('a task that calls $http and returns undefined', () => {
  useLiveApp();
  afterEach(() => open().forEach((request) => request.answer('')));

  const forgetful = () => void $http.put('/a');
  const warningOf = (where) =>
    `[$qUtils:slip] ${where}: the task called $http and returned undefined. Add the missing return, or return null if nothing should wait for the request`;
  const warningsAfter = (start) => (start(), digest(), takeWarnings());

  // The name in the warning, what runs the task, and a way to run it.
  const runners = [
    ...['once', 'exclusive', 'latest', 'keepLatest'].map((name) => [
      name,
      name,
      (task) => $qUtils[name](task)(),
    ]),
    ['retry', 'retry', (task) => $qUtils.retry(task)],
    ['timeout', 'timeout', (task) => $qUtils.timeout(task, Infinity)],
    ['$mutation', '$mutation', (task) => $mutation(task)()],
    ['load', 'the load of $query', (load) => live(`/named/${count++}`, { load })],
  ];
  let count = 0;

  for (const [where, name, run] of runners) {
    it(`gets one warning under ${name}`, () => {
      expect(warningsAfter(() => [1, 2].forEach(() => run(forgetful)))).toEqual([warningOf(where)]);
      expect(asked()).toEqual(['PUT /a', 'PUT /a']);
    });

    it(`is not confused under ${name} with one that returns something or calls nothing`, () => {
      const tasks = [() => $http.put('/a'), () => (forgetful(), null), angular.noop];
      expect(warningsAfter(() => tasks.forEach((task) => (forgetful(), run(task))))).toEqual([]);
    });
  }

  it('still fulfils at once', () => {
    expect(outcomeOf($qUtils.retry(forgetful))).toEqual({ value: undefined });
    takeWarnings();
  });

  it('is found while an interceptor holds the request back', () => {
    bootLive(intercepting({ request: () => ({ then: angular.noop }) }));
    expect(warningsAfter(() => $qUtils.retry(forgetful))).toEqual([warningOf('retry')]);
  });

  it('is found after the app has replaced $http.pendingRequests', () => {
    $http.pendingRequests = [];
    expect(warningsAfter(() => $qUtils.retry(forgetful))).toEqual([warningOf('retry')]);
  });

  it('is found inside a digest', () => {
    const start = () => $rootScope.$apply(() => $qUtils.retry(forgetful));
    expect(warningsAfter(start)).toEqual([warningOf('retry')]);
  });

  it('is found though it starts another task afterwards', () => {
    const task = () => void (forgetful(), observe($qUtils.try(throwing('no'))));
    expect(warningsAfter(() => $qUtils.retry(task))).toEqual([warningOf('retry')]);
  });

  it('is the only one named when another task waits for it', () => {
    const start = $qUtils.exclusive(() => void $qUtils.retry(forgetful));
    expect(warningsAfter(start)).toEqual([warningOf('retry')]);
  });

  it('is not seen in a task that starts a poll or a prefetch', () => {
    const start = $qUtils.once(() => {
      $qUtils.poll(() => $http.get('/a'), { interval: Infinity, cancelOn: scope });
      $httpOnce('/b');
    });
    expect(warningsAfter(start)).toEqual([]);
  });

  it("is not seen in a task whose digest makes another's request", () => {
    $rootScope.$evalAsync(forgetful);
    expect(warningsAfter(() => $qUtils.retry(digest))).toEqual([]);
    expect(asked()).toEqual(['PUT /a']);
  });

  it('is allowed in a queue, which may only limit a rate', () => {
    expect(warningsAfter($qUtils.queue(forgetful))).toEqual([]);
  });
});
