import { $http, $q, digest } from './app';
import { bootWithManualBackend } from './backend';
import { observe } from './helpers';
import { config, intercepting, withDecorator } from './modules';

/** The requests that have reached the backend, after a digest. */
export let sent;

export const sharing = (rules) => config('$httpOnceProvider', (provider) => provider.share(rules));

export function bootSharing(rules, ...modules) {
  sent = bootWithManualBackend(sharing(rules), ...modules);
}

export const get = (url, options) => observe($http.get(url, options));

/** Responds to the request with this index, or to the last. */
export function respond(body, { status = 200, headers = '', index = -1 } = {}) {
  sent()
    .at(index)
    .answer(JSON.stringify(body), status, `Content-Type: application/json\n${headers}`);
  digest();
}

export const respondToAll = () => sent().forEach((request) => request.answer(''));

/** Makes a call, and responds to what it sends. Returns whether it reached the backend. */
export function isSent(call) {
  const before = sent().length;
  observe(typeof call === 'string' ? $http.get(call) : call());
  const reached = sent().length > before;
  if (reached) respond('body');
  return reached;
}

/** How many requests some calls send when they are made in one digest. */
export function countSent(...calls) {
  const before = sent().length;
  calls.forEach((call) => observe(call()));
  const count = sent().length - before;
  respondToAll();
  return count;
}

/** The URLs of the requests that have reached the backend. */
export const sentUrls = () => sent().map(({ url }) => url);

/** The library knows ngMock by `$timeout.flush`. Without that, it behaves as in a real app, on mock time. */
export const withoutMockTimeout = withDecorator('$timeout', ($timeout) =>
  Object.assign((...args) => $timeout(...args), { cancel: $timeout.cancel }),
);

/** Counts the requests that are between the interceptors' two ends, as a spinner does. */
export function createSpinner() {
  const spinner = { count: 0, urls: [] };
  spinner.module = intercepting({
    request: (config) => (spinner.count++, spinner.urls.push(config.url), config),
    response: (response) => (spinner.count--, response),
    responseError: (failure) => (spinner.count--, $q.reject(failure)),
  });
  return spinner;
}
