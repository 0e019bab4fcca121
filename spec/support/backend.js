import { boot, digest } from './app';
import { withValue } from './modules';

/** Boots on a backend whose requests the spec answers by hand, in any order. Returns them. */
export function bootWithManualBackend(...modules) {
  const requests = [];

  function backend(method, url, data, callback, headers, timeout, withCredentials, responseType) {
    const request = {
      method,
      url,
      data,
      headers,
      timeout,
      withCredentials,
      responseType,
      state: 'open',
    };
    const finish = (state, ...answer) => {
      if (request.state !== 'open') return;
      request.state = state;
      callback(...answer);
    };
    request.answer = (body, status = 200, headerText = '') =>
      finish('answered', status, body, headerText, '', 'complete');
    timeout?.then?.(() => finish('aborted', -1, null, null, '', 'abort'));
    requests.push(request);
  }
  backend.verifyNoOutstandingExpectation = angular.noop;
  backend.verifyNoOutstandingRequest = () => {
    const open = requests.filter(({ state }) => state === 'open');
    if (open.length) throw new Error(`Unanswered: ${open.map(({ url }) => url)}`);
  };

  boot(withValue('$httpBackend', backend), ...modules);
  return () => (digest(), requests);
}
