import { $http, $httpOnce, $q, $query, digest } from '../support/app';
import { observe } from '../support/helpers';
import { intercepting } from '../support/modules';
import { bootSharing, respond, sent } from '../support/share';

describe('a call in the same tick as the app aborts its pending requests', () => {
  const queries = [];
  const query = (options) => queries[queries.push($query('/a', options)) - 1].promise;
  const calls = {
    $httpOnce: () => $httpOnce('/a'),
    $query: () => query(),
    'a load': () => query({ load: () => $http.get('/a').then(({ data }) => data) }),
    share: () => $http.get('/a').then(({ data }) => data),
  };

  function request(config) {
    config.canceler = $q.defer();
    config.timeout = config.canceler.promise;
    return config;
  }

  afterEach(() => queries.splice(0).forEach((each) => each.stop()));

  for (const [name, call] of Object.entries(calls)) {
    it(`gets data through ${name}`, () => {
      bootSharing({ ttl: 1000 }, 'qUtils.query', intercepting({ request }));
      observe(call());
      digest();
      $http.pendingRequests.forEach(({ canceler }) => canceler.resolve());
      const next = observe(call());
      respond('data');
      expect(next()).toEqual({ value: 'data' });
      expect(sent().map(({ state }) => state)).toEqual(['aborted', 'answered']);
    });
  }
});
