import { $http, $httpBackend } from './app';
import { observe } from './helpers';

/** Sends a request to the mock backend, and gives the response, whatever its status. */
export function request(method, url, data) {
  const result = observe($http({ method, url, data }).catch(angular.identity));
  $httpBackend.flush();
  return result().value;
}

export const idsAt = (url) => request('GET', url).data.map(({ id }) => id);
