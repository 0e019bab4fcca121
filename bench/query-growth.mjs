import { createApp, range } from './app.mjs';

/** An app whose requests wait until `respondToAll`, which gives each response a digest of its own. */
function createServedApp() {
  const waiting = [];
  const backend = (method, url, data, respond) => waiting.push({ method, respond });
  const app = createApp('qUtils.query', [
    '$provide',
    ($provide) => void $provide.value('$httpBackend', backend),
  ]);
  app.respondToAll = (responseTo) => {
    app.$rootScope.$digest();
    // A response may lead to further requests, which this loop then reaches.
    for (const { method, respond } of waiting) respond(...responseTo(method), '', '');
    waiting.length = 0;
  };
  return app;
}

function loadingAtOnce(load) {
  return (size) => {
    const app = createServedApp();
    return () => {
      const cancelOn = app.$rootScope.$new();
      const results = range(size).map((id) => load(app, `/persons/${id}`, cancelOn));
      app.respondToAll(() => [200, '{"name":"Ada"}']);
      const loaded = results.filter(({ value }) => value.name === 'Ada').length;
      cancelOn.$destroy();
      app.$httpOnce.clear();
      return loaded;
    };
  };
}

export const queryCounts = [300, 3000, 10000];

export const queryWorkloads = {
  'plain $http, for reference': loadingAtOnce(({ $http }, url) => {
    const result = {};
    $http.get(url).then(({ data }) => (result.value = data));
    return result;
  }),
  'live queries that load at once': loadingAtOnce(({ $query }, url, cancelOn) =>
    $query(url, { cancelOn }),
  ),
};
