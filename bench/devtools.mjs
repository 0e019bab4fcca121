import { range, sum } from './app.mjs';

const COUNT = 2000;
/** As many as a browser sends to one host. */
const AT_A_TIME = 6;
const WITHOUT = 'without the devtools';
const BODY = JSON.stringify(range(20).map((id) => ({ id, name: `Person ${id}` })));

/** A server that takes no time: each response comes in a task of its own, and frames can be drawn. */
function createInstantBackend() {
  const { port1, port2 } = new MessageChannel();
  const waiting = [];
  port1.onmessage = () => waiting.shift()(200, BODY, 'Content-Type: application/json', 'OK');
  return (method, url, data, respond) => port2.postMessage(waiting.push(respond));
}

const modulesWith = (name) => [
  name,
  ['$provide', ($provide) => void $provide.factory('$httpBackend', createInstantBackend)],
];

/** Paints a view of the panel now, and lays it out. */
function show(root, view) {
  if (!view) return;
  const tabs = [...root.firstChild.shadowRoot.querySelectorAll('[role=tab]')];
  tabs.find(({ textContent }) => textContent === view).click();
  root.getBoundingClientRect();
}

/** `view` is the one that the open panel shows. Without it, the app has no devtools at all. */
function side(view) {
  return {
    items: COUNT,
    expected: COUNT,
    async run() {
      const root = document.body.appendChild(document.createElement('div'));
      if (view) root.innerHTML = '<q-utils-devtools open></q-utils-devtools>';
      const injector = angular.bootstrap(root, modulesWith(view ? 'qUtils.devtools' : 'qUtils'));
      const [$http, $qUtils, $rootScope] = ['$http', '$qUtils', '$rootScope'].map((name) =>
        injector.get(name),
      );
      const get = (id) => $http.get(`/api/persons/${id % 50}`);

      show(root, view);
      const responses = await $rootScope.$apply(() =>
        $qUtils.map(range(COUNT), get, { concurrency: AT_A_TIME }),
      );
      // So that the last paint counts too, which the panel may have put off.
      show(root, view);
      $rootScope.$destroy();
      angular.element(root).remove();
      return responses.length;
    },
  };
}

const race = (view) => ({
  sides: () => ({ ours: side(view), [WITHOUT]: side() }),
  // At most three times as long.
  targets: { [WITHOUT]: 0.334 },
});

const PATHS = 200;
const REQUESTS_EACH = 100;

/**
 * Fills Findings to its limits, and gives how long its tasks block the page, in ms. Each
 * path has ids, a cache buster, duplicates and repeats, and the app writes now and then.
 */
export async function measureFullFindings() {
  const root = document.body.appendChild(document.createElement('div'));
  root.innerHTML = '<q-utils-devtools open></q-utils-devtools>';
  const injector = angular.bootstrap(root, modulesWith('qUtils.devtools'));
  const [$http, $q, $rootScope] = ['$http', '$q', '$rootScope'].map((name) => injector.get(name));
  let stamp = Date.now();
  const get = (path, id) => $http.get(`/api/p${path.toString(36)}x/${id}?_=${stamp++}`);
  const pause = () => new Promise((resolve) => setTimeout(resolve));
  const load = (path) =>
    $rootScope.$apply(() => $q.all(range(10).map((id) => get(path, (id >> 1) + round * 2))));
  function time(act) {
    const start = performance.now();
    act();
    return performance.now() - start;
  }

  let round = 0;
  show(root, 'Network');
  for (; round < REQUESTS_EACH / 10; round++) {
    for (const path of range(PATHS - 1)) await load(path);
    await $rootScope.$apply(() => $http.post('/api/log'));
  }
  const { shadowRoot } = root.firstChild;
  const opening = [];
  do opening.push(time(() => show(root, 'Findings')));
  while (shadowRoot.querySelector('[aria-busy=true]'));
  const repaints = [];
  for (const path of range(21)) {
    show(root, 'Network');
    await load(path);
    await pause();
    repaints.push(time(() => show(root, 'Findings')));
  }
  const checkbox = shadowRoot.querySelector('.tick');
  const ticks = range(21).map(() => time(() => (checkbox?.click(), show(root, 'Findings'))));
  $rootScope.$destroy();
  angular.element(root).remove();
  return {
    'opening, longest task': [Math.max(...opening)],
    'opening, all tasks': [sum(opening)],
    'a paint after ten more requests': repaints,
    'a click on a checkbox': ticks,
  };
}

export const races = {
  'devtools: 2,000 requests with Requests open': race('Requests'),
  'devtools: 2,000 requests with Findings open': race('Findings'),
};
