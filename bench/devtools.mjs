import { range } from './app.mjs';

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
      const injector = angular.bootstrap(root, [
        view ? 'qUtils.devtools' : 'qUtils',
        ['$provide', ($provide) => void $provide.factory('$httpBackend', createInstantBackend)],
      ]);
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

export const races = {
  'devtools: 2,000 requests with Requests open': race('Requests'),
  'devtools: 2,000 requests with Findings open': race('Findings'),
};
