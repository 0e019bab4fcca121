import { $http, $httpOnce, $mutation, $qUtils, tick } from '../support/app';
import { observe } from '../support/helpers';
import { answer, asked, live, sent, useLiveApp } from '../support/live';

describe('a 304 is not retried', () => {
  useLiveApp();

  const ways = {
    '$qUtils.retry': () => observe($qUtils.retry(() => $http.get('/a'))),
    $httpOnce: () => observe($httpOnce('/a', { retry: 2 })),
    share: () => ($httpOnce.share({ retry: 2 }), observe($http.get('/a'))),
    $query: () => live('/a', { retry: 2 }),
    $mutation: () => observe($mutation(() => $http.put('/a'), { retry: 2 })()),
  };

  for (const [name, start] of Object.entries(ways)) {
    it(`by ${name}`, () => {
      start();
      answer(asked()[0], '', 304);
      tick(1000);
      expect(sent().length).toBe(1);
    });
  }

  it('unless shouldRetry says so', () => {
    $qUtils.retry(() => $http.get('/a'), { shouldRetry: () => true });
    answer('/a', '', 304);
    tick(1000);
    answer('/a', '');
    expect(sent().length).toBe(2);
  });
});
