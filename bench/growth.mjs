import { createApp, inDigest, range, sum } from './app.mjs';
import { priorityOf } from './queue.mjs';

function calls(policy, options) {
  return (size) => {
    const { $qUtils, $rootScope } = createApp();
    return () => {
      const call = $qUtils[policy]((number) => number, options);
      return inDigest($rootScope, () => {
        for (let number = 1; number < size; number++) call(number);
        return call(size);
      });
    };
  };
}

function listeners(unsubscribe) {
  return (size) => {
    const emitter = createApp().$emitter();
    const all = range(size).map(() => () => {});
    return () => {
      const stops = all.map((listener, owner) => emitter.on('change', listener, { owner }));
      const subscribed = emitter.listenerCount('change');
      all.forEach((listener, owner) =>
        unsubscribe({ emitter, listener, owner, stop: stops[owner] }),
      );
      return subscribed - emitter.listenerCount('change');
    };
  };
}

/** Each sets up work of a given size, and gives a function that does it and returns that size. */
export const workloads = {
  // No code of ours runs in this one. It shows what `$q` and the garbage collector do by themselves.
  'bare $q.all, for reference'(size) {
    const { $q, $rootScope } = createApp();
    const numbers = range(size);
    return () => inDigest($rootScope, () => $q.all(numbers)).length;
  },
  map(size) {
    const { $qUtils, $rootScope } = createApp();
    const numbers = range(size);
    return () =>
      inDigest($rootScope, () => $qUtils.map(numbers, (n) => n, { concurrency: 8 })).length;
  },
  sequence(size) {
    const { $qUtils, $rootScope } = createApp();
    const steps = range(size).map(() => (n) => n + 1);
    return () => inDigest($rootScope, () => $qUtils.sequence(steps, { initial: 0 })).at(-1);
  },
  queue: calls('queue'),
  'queue, with priorities': calls('queue', { priority: priorityOf }),
  'queue, with a key for each call': calls('queue', { key: (number) => number }),
  inOrder: calls('inOrder'),
  'callers sharing one scope'(size) {
    const { $qUtils, $rootScope } = createApp();
    return () => {
      const cancelOn = $rootScope.$new();
      let finished = 0;
      $rootScope.$apply(() =>
        range(size).forEach(() =>
          $qUtils.try(() => 1, { cancelOn }).then((one) => (finished += one)),
        ),
      );
      cancelOn.$destroy();
      return finished;
    };
  },
  'listeners, ended by their function': listeners(({ stop }) => stop()),
  'listeners, ended by off': listeners(({ emitter, listener }) => emitter.off('change', listener)),
  'listeners, ended by clear(owner)': listeners(({ emitter, owner }) => emitter.clear(owner)),
  'one listener on many events, ended by off'(size) {
    const emitter = createApp().$emitter();
    const events = range(size).map((number) => `event ${number}`);
    const listener = () => {};
    const count = () => sum(events.map((event) => emitter.listenerCount(event)));
    return () => {
      events.forEach((event) => emitter.on(event, listener));
      const subscribed = count();
      events.forEach((event) => emitter.off(event, listener));
      return subscribed - count();
    };
  },
  'cache at capacity'(size) {
    const { $httpOnce } = createApp([
      '$httpOnceProvider',
      (provider) => void (provider.defaults.capacity = size),
    ]);
    let serial = 0;
    const replaceAll = () => {
      range(size).forEach(() => $httpOnce.put(`/item/${serial++}`, serial));
      return $httpOnce.stats().size;
    };
    replaceAll();
    return replaceAll;
  },
};
