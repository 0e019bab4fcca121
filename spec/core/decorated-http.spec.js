import {
  $http,
  $httpOnce,
  $injector,
  $qUtils,
  $query,
  $rootScope,
  bootExactly,
  digest,
} from '../support/app';
import { observe } from '../support/helpers';
import { intercepting, invalidatingOnWrite, withDecorator, withValue } from '../support/modules';
import { sharing } from '../support/share';

const bare = withDecorator('$http', ($delegate) => (config) => $delegate(config));
const LIBRARY = ['qUtils.query', 'qUtils.persist'];

for (const [order, modules] of Object.entries({
  before: [bare, ...LIBRARY],
  after: [...LIBRARY, bare],
})) {
  describe(`with a decorator of $http that copies no members, ${order} qUtils,`, () => {
    let requests;
    const sent = () => (digest(), requests);

    function start(...others) {
      requests = [];
      const backend = (method, url, data, callback, headers, timeout) => {
        timeout?.then?.(() => callback(-1));
        requests.push({ url, headers, callback });
      };
      backend.verifyNoOutstandingExpectation = backend.verifyNoOutstandingRequest = angular.noop;
      bootExactly('ngMock', ...modules, withValue('$httpBackend', backend), ...others);
    }

    it('$httpOnce shares, and caches only a 2xx', () => {
      start(intercepting({ responseError: (failure) => ({ ...failure, status: 200 }) }));
      [1, 2].forEach(() => $httpOnce('/a'));
      sent()[0].callback(500, 'down');
      $httpOnce('/a');
      sent()[1].callback(200, 'A');
      expect($httpOnce.peek('/a')).toBe('A');
      expect(sent().length).toBe(2);
    });

    it('a POST query does not invalidate itself, and a write invalidates it', () => {
      start(invalidatingOnWrite);
      const query = $query({ url: '/search', method: 'POST', data: {} });
      sent()[0].callback(200, 'old');
      expect(sent().length).toBe(1);
      $http({ method: 'PUT', url: '/search' });
      [1, 2].forEach((index) => sent()[index].callback(200, 'new'));
      query.stop();
      expect(query.value).toBe('new');
    });

    it('share tells apart requests to which an interceptor gave one object of headers', () => {
      const headers = {};
      start(sharing(true), intercepting({ request: (given) => ({ ...given, headers }) }));
      [{}, {}, { cache: false }].forEach((options) => $http({ url: '/a', ...options }));
      expect(sent().length).toBe(2);
    });

    it('isAborted knows an abort', () => {
      start();
      const cancelOn = $rootScope.$new();
      let request;
      $qUtils.try(({ canceled }) => (request = $http({ url: '/a', timeout: canceled })), {
        cancelOn,
      });
      const outcome = observe(request);
      digest();
      cancelOn.$destroy();
      expect($qUtils.isAborted(outcome().reason)).toBe(true);
    });

    it('$httpPersist persists', () => {
      start();
      const setItem = jasmine.createSpy();
      const storage = { length: 0, key() {}, getItem: () => null, removeItem() {}, setItem };
      const { stop } = $injector.get('$httpPersist')({ storage, match: '/', shared: true });
      $httpOnce.put('/a', 1);
      stop();
      expect(setItem).toHaveBeenCalledTimes(1);
    });
  });
}
