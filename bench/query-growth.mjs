import { createApp, range } from './app.mjs';

/** Unlike `setTimeout`, a message has no least delay. */
function nextTask() {
  const { port1, port2 } = new MessageChannel();
  port2.postMessage('');
  return new Promise((resolve) => (port1.onmessage = resolve)).then(() => port1.close());
}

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
  /** The same with a task for each response, as from a network, so that timers get their turn. */
  app.respondInTasks = async (responseTo) => {
    for (const { method, respond } of waiting) {
      await nextTask();
      respond(...responseTo(method), '', '');
    }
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

const ROWS = 2000;

/** "Select all" on a list of 2,000 rows: `size` optimistic writes at once, which all end in `status`. */
function bulkAction(status, options) {
  return (size) => {
    const app = createServedApp();
    const rows = JSON.stringify(range(ROWS).map((id) => ({ id, slug: `s${id}`, done: false })));
    const isDone = status === 200;
    return async () => {
      const cancelOn = app.$rootScope.$new();
      const list = app.$query('/todos', { cancelOn });
      app.respondToAll(() => [200, rows]);
      const countDone = () => list.value.filter(({ done }) => done).length;
      const finish = app.$mutation((id) => app.$http.patch(`/todos/${id}`), options);
      app.$rootScope.$apply(() => range(size).forEach((id) => finish(id)));
      const shown = countDone();
      // The refetch fails, which leaves the list as the writes have made it.
      await app.respondInTasks((method) => [method === 'GET' ? 500 : status, '']);
      const isRight = finish.pending === 0 && countDone() === (isDone ? size : 0);
      cancelOn.$destroy();
      app.$httpOnce.clear();
      return isRight && shown;
    };
  };
}

const patch = (id, show) => show.patch('/todos', { id, done: true });
const merge = (id, show) => show.merge('/todos', { slug: `s${id}` }, { done: true });
const update = (id, show) =>
  show.update('/todos', (list) =>
    list.map((row) => (row.id === id ? { ...row, done: true } : row)),
  );
const mix = (id, show) => [patch, merge, update][id % 3](id, show);
const committed = (optimistic) => ({ optimistic, commit: (_, show, id) => optimistic(id, show) });

export const writeCounts = [20, 200, ROWS];

export const writeWorkloads = {
  'patches that succeed': bulkAction(200, { optimistic: patch }),
  'patches that fail': bulkAction(500, { optimistic: patch }),
  'patches that are committed': bulkAction(200, committed(patch)),
  'patches that succeed, all in flight at once': bulkAction(200, {
    optimistic: patch,
    key: (id) => id,
  }),
  'merges that succeed': bulkAction(200, { optimistic: merge }),
  'merges that are committed, six at a time': bulkAction(200, {
    ...committed(merge),
    concurrency: 6,
  }),
  'merges that fail': bulkAction(500, { optimistic: merge }),
  'updates that succeed': bulkAction(200, { optimistic: update }),
  'updates that fail': bulkAction(500, { optimistic: update }),
  'updates that are committed': bulkAction(200, committed(update)),
  'mixed verbs that succeed': bulkAction(200, { optimistic: mix }),
  'mixed verbs that fail': bulkAction(500, { optimistic: mix }),
  'mixed verbs that are committed': bulkAction(200, committed(mix)),
};
