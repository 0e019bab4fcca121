import { createApp } from './app.mjs';

const BATCH = 1000;
const MEGABYTE = 1e6;

function heapAfterCollection() {
  gc();
  gc();
  return performance.memory.usedJSHeapSize;
}

/** Bytes that the heap grows by over `count` calls of `operation`, each of which must settle. */
async function growthOver(count, $rootScope, operation) {
  let settled = 0;
  const settle = () => settled++;
  async function runBatch(first) {
    $rootScope.$apply(() => {
      for (let index = first; index < first + BATCH; index++) operation(index).then(settle, settle);
    });
    await new Promise((resolve) => setTimeout(resolve));
  }

  await runBatch(0);
  const before = heapAfterCollection();
  for (let first = BATCH; first <= count; first += BATCH) await runBatch(first);
  if (settled !== count + BATCH) throw new Error(`Only ${settled} operations settled`);
  return heapAfterCollection() - before;
}

/** Bytes that stay on the heap after `work`, in an app whose every response has 1 MB of JSON. */
async function keptAfter(work, share = false) {
  let count = 0;
  // Parsing makes one flat string, as a network response is. `repeat` alone would take no room.
  const text = (length) => JSON.parse(`"${++count}${'x'.repeat(length)}"`);
  const waiting = [];
  const backend = (method, url, data, respond) => waiting.push(respond);
  const app = createApp('qUtils.query', [
    '$provide',
    ($provide) => void $provide.value('$httpBackend', backend),
  ]);
  const pause = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

  /** Runs `send`, answers its requests, and waits for the digests that follow. */
  async function serve(send) {
    app.$rootScope.$apply(send);
    for (const respond of waiting.splice(0))
      respond(200, JSON.stringify({ text: text(MEGABYTE) }), 'Content-Type: application/json', '');
    await pause();
  }

  app.$httpOnce.share(share);
  const before = heapAfterCollection();
  await work({ ...app, pause, serve, text });
  const kept = heapAfterCollection() - before;
  app.$rootScope.$destroy();
  return kept;
}

async function loadAll(count, serve, load) {
  let loaded = 0;
  for (let id = 0; id < count; id++)
    await serve(() => load(`/big/${id}`).then(({ text }) => (loaded += text.length > MEGABYTE)));
  if (loaded !== count) throw new Error(`Only ${loaded} responses arrived`);
}

const getAll = ({ $http, serve }) =>
  loadAll(300, serve, (url) => $http.get(url).then(({ data }) => data));

async function getAllAndOutliveTtl(app) {
  await getAll(app);
  await app.pause(1100);
  await app.serve(() => app.$http.get('/next'));
}

async function startStopAndInvalidate({ $httpOnce, $query, serve }) {
  await loadAll(150, serve, (url) => {
    const query = $query(url);
    return query.promise.finally(query.stop);
  });
  await serve(() => $httpOnce.invalidate('/big'));
}

function commitAll(isInvalidated) {
  return async ({ $httpOnce, $query, serve, text }) => {
    $httpOnce.put('/notes', [{ id: 1 }]);
    const { value } = isInvalidated ? {} : $query('/notes');
    if (isInvalidated) $httpOnce.invalidate('/notes');
    for (let left = 1000; left > 0; left--)
      $query.commit((show) => show.patch('/notes', { id: 1, text: text(150000) }));
    await serve(() => {});
    if (value && !$httpOnce.peek('/notes')[0].text) throw new Error('Nothing was committed');
  };
}

/** For each work with responses of 1 MB, the bytes that it keeps, and the most that it may keep. */
async function measureLargeData() {
  const row = async (megabytes, work, share) => [
    await keptAfter(work, share),
    megabytes * MEGABYTE,
  ];
  return {
    '300 responses of 1 MB under share, past their ttl': await row(15, getAllAndOutliveTtl, {
      ttl: 1000,
    }),
    '300 such responses under share, with no end to the ttl': await row(70, getAll, {
      ttl: Infinity,
    }),
    '300 such responses by $httpOnce': await row(100, ({ $httpOnce, serve }) =>
      loadAll(300, serve, $httpOnce),
    ),
    '150 live queries of such responses, stopped and invalidated': await row(
      100,
      startStopAndInvalidate,
    ),
    '1,000 commits of 150 kB': await row(20, commitAll(false)),
    '1,000 such commits, which an invalidated response lacks': await row(20, commitAll(true)),
  };
}

/** For each work, the bytes that it keeps, and the most that it may keep. */
export async function measureHeap() {
  const leaks = Object.entries(await measureLeaks()).map(([work, bytes]) => [
    work,
    [bytes, MEGABYTE],
  ]);
  return { ...Object.fromEntries(leaks), ...(await measureLargeData()) };
}

async function measureLeaks() {
  const silentBackend = ['$provide', ($provide) => void $provide.value('$httpBackend', () => {})];
  const { $emitter, $httpOnce, $qUtils, $query, $rootScope } = createApp(
    'qUtils.query',
    silentBackend,
  );
  const cancelOn = $rootScope.$new();
  const emitter = $emitter();
  const task = () => 1;
  const policies = ['latest', 'exclusive', 'queue', 'inOrder'].map((name) =>
    $qUtils[name](task, { cancelOn }),
  );
  $httpOnce.put('/stored', 1);
  const operations = [
    ...policies,
    () => $qUtils.try(task, { cancelOn }),
    () => $qUtils.map([1, 2], task, { cancelOn }),
    () => $qUtils.retry(task, { cancelOn }),
    () => $httpOnce('/stored', { cancelOn }),
    (index) => {
      const next = emitter.next(`event ${index}`, { cancelOn });
      emitter.emit(`event ${index}`);
      return next;
    },
  ];

  $httpOnce('/in-flight');
  function joinAndLeave() {
    const controller = new AbortController();
    const promise = $httpOnce('/in-flight', { cancelOn: controller.signal });
    controller.abort();
    return promise;
  }

  function storeAndHit(index) {
    $httpOnce.put(`/item/${index}`, index);
    return $httpOnce(`/item/${index}`);
  }

  function startAndStop(index) {
    // The row before has pushed it out, and `$http` would keep each request to the silent backend.
    if (index === 0) $httpOnce.put('/stored', 1);
    const query = $query(index % 2 ? '/in-flight' : () => '/stored', { cancelOn, ttl: Infinity });
    const { promise } = query;
    query.stop();
    return promise;
  }

  return {
    '1,000,000 finished operations on one scope': await growthOver(1e6, $rootScope, (index) =>
      operations[index % operations.length](index),
    ),
    '100,000 callers that leave one request': await growthOver(1e5, $rootScope, joinAndLeave),
    '100,000 distinct URLs': await growthOver(1e5, $rootScope, storeAndHit),
    '100,000 live queries started and stopped': await growthOver(1e5, $rootScope, startAndStop),
  };
}
