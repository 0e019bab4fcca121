import { $http, $httpOnce, $qUtils, $resource, tick } from '../support/app';
import { canceledError, expectBadArgument, observe } from '../support/helpers';
import { answer, useLiveApp } from '../support/live';

describe('isHttpError', () => {
  useLiveApp();

  function outcomeWith(status, request = () => $http.get('/a')) {
    const outcome = observe(request());
    answer('/a', {}, status);
    return outcome().reason ?? outcome().value;
  }

  it('is true of a failed response, also of a lost connection', () => {
    const failures = [-1, 304, 404, 500].map((status) => outcomeWith(status));
    expect(failures.map((each) => $qUtils.isHttpError(each))).toEqual([true, true, true, true]);
  });

  it('is true of the failures of $httpOnce and $resource', () => {
    const requests = [() => $httpOnce('/a'), () => $resource('/a').get().$promise];
    const failures = requests.map((request) => outcomeWith(404, request));
    const timedOut = observe($httpOnce('/a', { timeout: 10 }));
    tick(10);
    failures.push(timedOut().reason);
    expect(failures.map((each) => $qUtils.isHttpError(each))).toEqual([true, true, true]);
  });

  it('is false of a success, and of all that is no response', () => {
    const others = [outcomeWith(200), undefined, null, 404, { status: 404 }, canceledError()];
    others.push(new Response('', { status: 404 }));
    expect(others.filter((each) => $qUtils.isHttpError(each))).toEqual([]);
  });

  it('tests for one status, or for a list', () => {
    const failure = outcomeWith(422);
    const verdicts = [422, [400, 422], 400, [400], [], 0].map((status) =>
      $qUtils.isHttpError(failure, status),
    );
    expect(verdicts).toEqual([true, true, false, false, false, false]);
  });

  it('refuses a status that is no number', () => {
    expectBadArgument(() => $qUtils.isHttpError({}, '404'), 'isHttpError: status');
  });
});
