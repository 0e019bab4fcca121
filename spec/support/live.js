import { $http, $injector, $interval, $mutation, $query, $rootScope, digest, tick } from './app';
import { bootWithManualBackend } from './backend';
import { config } from './modules';

/** The requests of the current app, after a digest. */
export let sent;
/** A scope that ends with the spec. */
export let scope;

export function bootLive(...modules) {
  if (scope && !scope.$$destroyed) scope.$destroy();
  sent = bootWithManualBackend('qUtils.query', ...modules);
  scope = $rootScope.$new();
}

/** Boots for each spec of a suite, and ends what the spec leaves running. */
export function useLiveApp() {
  beforeEach(() => bootLive());
  afterEach(() => {
    scope.$destroy();
    scope = undefined;
  });
}

export const live = (request, options) => $query(request, { cancelOn: scope, ...options });
export const open = () => sent().filter(({ state }) => state === 'open');
export const asked = () =>
  open().map(({ method, url }) => (method === 'GET' ? url : `${method} ${url}`));

/** Answers the oldest open request whose text, as in `asked`, is `what`. */
export function answer(what, body, status = 200, headers = '') {
  const request = open()[asked().indexOf(what)];
  if (!request) throw new Error(`${what} is not among the open requests: ${asked()}`);
  request.answer(JSON.stringify(body), status, `Content-Type: application/json\n${headers}`);
  digest();
}

/** A live query that has its first answer. */
export function answered(url, body, options) {
  const query = live(url, options);
  answer(url, body);
  return query;
}

export const person = (id, name = `P${id}`) => ({ id, name });
export const names = ({ value }) => value?.map(({ name }) => name).join(' ');

export const renaming = (options) =>
  $mutation((fields) => $http.patch(`/persons/${fields.id}`, fields), {
    optimistic: (fields, show) => show.patch('/persons', fields),
    ...options,
  });

export function render(html) {
  const element = $injector.get('$compile')(`<div>${html}</div>`)(scope)[0];
  digest();
  return element;
}

export function pass(ms) {
  tick(ms);
  $interval.flush(ms);
}

export const fire = (type) =>
  (type === 'visibilitychange' ? document : window).dispatchEvent(new Event(type));

/** Gives a function that hides or shows the page. */
export function controlVisibility() {
  const hidden = spyOnProperty(document, 'hidden').and.returnValue(false);
  return (isHidden) => {
    hidden.and.returnValue(isHidden);
    fire('visibilitychange');
  };
}

export const pageListeners = () =>
  [window, document].flatMap((each) =>
    Object.values(angular.element._data(each).events ?? {}).flat(),
  ).length;

export const persons = (...ids) => ids.map((id) => person(id));

/** An infinite list whose pages have two rows. */
export const livePages = (request = '/persons', options) =>
  $query.pages(request, {
    next: ({ data }, count) => data.length === 2 && { page: count + 1 },
    cancelOn: scope,
    ...options,
  });

/** An infinite list at `/persons` that has loaded these pages. */
export function loadedPages([first, ...rest], options) {
  const list = livePages('/persons', options);
  answer('/persons', first);
  rest.forEach((page, index) => {
    list.loadMore();
    answer(`/persons?page=${index + 2}`, page);
  });
  return list;
}

export const withQueryDefaults = (defaults) =>
  config('$queryProvider', (provider) => Object.assign(provider.defaults, defaults));
