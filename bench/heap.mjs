import { createApp } from './app.mjs';

const BATCH = 1000;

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

export async function measureHeap() {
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
