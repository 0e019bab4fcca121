import { itSince } from '../support/helpers';
import { config, intercepting, invalidatingOnWrite, withValue } from '../support/modules';

/** An app that has made its `$http`, and then loads `lazy`. */
function startThenLoad(first, lazy) {
  const injector = angular.injector(['ng', 'ngMock', ...first], true);
  injector.get('$http');
  injector.loadNewModules(lazy);
  return injector.get;
}

describe('a module that is loaded lazily', () => {
  itSince(7, 'can turn on invalidateOnWrite and set a delay', () => {
    const delaying = config('$httpDelayProvider', (provider) => provider.set(400));
    const get = startThenLoad(['qUtils'], [invalidatingOnWrite, delaying]);
    get('$httpOnce').put('/a', 1);
    get('$httpBackend').expectPUT('/a').respond('');
    get('$http').put('/a');
    get('$httpBackend').flush();
    expect(get('$httpOnce').peek('/a')).toBe(1);
    get('$timeout').flush(400);
    expect(get('$httpOnce').peek('/a')).toBeUndefined();
  });
});

describe('qUtils itself, loaded lazily,', () => {
  const TOO_LATE = /\[\$qUtils:late\] \$httpDelay: \$httpBackend was made without qUtils/;

  itSince(7, 'says why a delay cannot work', () => {
    const $httpDelay = startThenLoad([], ['qUtils'])('$httpDelay');
    expect(() => $httpDelay.set(400)).toThrowError(TOO_LATE);
    expect($httpDelay.get()).toBeUndefined();
    const delaying = config('$httpDelayProvider', (provider) => provider.set(400));
    expect(() => startThenLoad([], ['qUtils', delaying])).toThrowError(TOO_LATE);
  });

  itSince(7, 'warns that it sees no write', () => {
    const get = startThenLoad([], ['qUtils', invalidatingOnWrite]);
    get('$httpOnce');
    expect(get('$log').warn.logs).toEqual([
      [jasmine.stringMatching('invalidateOnWrite sees no write')],
    ]);
  });

  itSince(7, 'still stores only a 2xx, and aborts', () => {
    const unwrapping = intercepting({
      response: ({ data }) => data,
      responseError: (failure) => ({ ...failure, status: 200 }),
    });
    const get = startThenLoad([unwrapping], ['qUtils']);
    const stored = [500, 200].map((status) => {
      get('$httpBackend').expectGET('/a').respond(status, '[0]');
      get('$httpOnce')('/a');
      get('$httpBackend').flush();
      return get('$httpOnce').peek('/a');
    });
    const cancelOn = get('$rootScope').$new();
    get('$httpBackend').expectGET('/b').respond('');
    get('$httpOnce')('/b', { cancelOn }).catch(angular.noop);
    cancelOn.$destroy();
    get('$rootScope').$digest();
    expect([stored, get('$http').pendingRequests]).toEqual([[undefined, [0]], []]);
  });
});

describe('a stub of $http', () => {
  it('is taken at its word', () => {
    const stub = Object.assign(() => ({ data: 'A', status: 200 }), {
      defaults: { headers: {}, paramSerializer: () => '' },
    });
    const { get } = angular.injector(['ng', 'ngMock', 'qUtils', withValue('$http', stub)], true);
    get('$httpOnce')('/a');
    get('$rootScope').$digest();
    expect(get('$httpOnce').peek('/a')).toBe('A');
  });
});
