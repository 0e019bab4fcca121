import { createAsyncStoragePersister } from '@tanstack/query-async-storage-persister';
import { QueryClient } from '@tanstack/query-core';
import {
  persistQueryClientRestore,
  persistQueryClientSave,
} from '@tanstack/query-persist-client-core';
import { createApp, range } from './app.mjs';

const PEER = "TanStack's persister";
const COUNT = 500;
const OPTIONS = { storage: localStorage, match: '/', shared: true };

/** About 2 kB of JSON. */
const answer = (seed) =>
  range(20).map((id) => ({
    id,
    name: `Person ${seed}`,
    email: `person${id}@example.com`,
    birthdate: '1990-01-01',
    active: id % 2 === 0,
  }));

/** Both sides with the same answers in the real `localStorage`. */
async function fill() {
  localStorage.clear();
  const { $httpOnce, $httpPersist } = createApp('qUtils.persist');
  const persistence = $httpPersist(OPTIONS);
  const queryClient = new QueryClient();
  // Without its throttle, whose waiting is no work.
  const persister = createAsyncStoragePersister({ storage: localStorage, throttleTime: 0 });
  range(COUNT).forEach((index) => {
    $httpOnce.put(`/answers/${index}`, answer(index));
    queryClient.setQueryData([`/answers/${index}`], answer(index));
  });
  await persistQueryClientSave({ queryClient, persister });
  return { $httpOnce, persistence, queryClient, persister };
}

async function oneMore() {
  const { $httpOnce, queryClient, persister } = await fill();
  let turn = 0;
  const isWritten = (key) => localStorage.getItem(key).includes(`Person new ${turn}"`);
  const keysBefore = new Set(Object.keys(localStorage));
  $httpOnce.put('/more', answer('new'));
  const ourKey = Object.keys(localStorage).find((key) => !keysBefore.has(key));
  return {
    // Enough to take in the recounts, of which there is one in about a hundred saves.
    ours: {
      items: COUNT,
      expected: true,
      run() {
        range(COUNT).forEach(() => $httpOnce.put('/more', answer(`new ${++turn}`)));
        return isWritten(ourKey);
      },
    },
    [PEER]: {
      items: 10,
      expected: true,
      async run() {
        for (let save = 0; save < 10; save++) {
          queryClient.setQueryData(['/more'], answer(`new ${++turn}`));
          await persistQueryClientSave({ queryClient, persister });
        }
        return isWritten('REACT_QUERY_OFFLINE_CACHE');
      },
    },
  };
}

/** From a new cache to its first restored answer. Ours includes making the injector. */
async function startUp() {
  const { persistence, persister } = await fill();
  persistence.stop();
  return {
    ours: {
      items: 1,
      expected: 'Person 7',
      run() {
        const { $httpOnce, $httpPersist } = createApp('qUtils.persist');
        const { stop } = $httpPersist(OPTIONS);
        const [{ name }] = $httpOnce.peek('/answers/7', { ttl: 1e9 });
        stop();
        return name;
      },
    },
    [PEER]: {
      items: 1,
      expected: 'Person 7',
      async run() {
        const queryClient = new QueryClient({
          defaultOptions: { hydrate: { queries: { gcTime: Infinity } } },
        });
        await persistQueryClientRestore({ queryClient, persister });
        return queryClient.getQueryData(['/answers/7'])[0].name;
      },
    },
  };
}

export const races = {
  'persist: one more response beside 500': { sides: oneMore, targets: { [PEER]: 20 } },
  'persist: a start with 500 responses': { sides: startUp, targets: {} },
};
