import { $http, $httpBackend } from './app';
import { observe } from './helpers';

/** Sends a request to the mock backend, and gives the response, whatever its status. */
export function request(method, url, data) {
  const result = observe($http({ method, url, data }).catch(angular.identity));
  $httpBackend.flush();
  return result().value;
}

export const idsAt = (url) => request('GET', url).data.map(({ id }) => id);

export function answer(method, url, body) {
  const { status, data } = request(method, url, body);
  return [status, data];
}

export const NOT_SERVED = 418;

/** Answers whatever no earlier definition does, so that a spec can see what is left to the app. */
export function catchTheRest() {
  for (const method of ['GET', 'HEAD', 'POST', 'PUT', 'PATCH', 'DELETE']) {
    $httpBackend.when(method, /^/).respond(NOT_SERVED, '');
  }
}

export const statusOf = (method, url, body) => request(method, url, body).status;
