import PQueue from 'p-queue';
import { createApp, inDigest, range, sum } from './app.mjs';

/** A fixed sequence that looks random, so that every run and side gets the same priorities. */
export const priorityOf = (number) => Math.imul(number ^ (number >>> 7), 0x9e3779b1) >>> 22;

function queue() {
  const { $qUtils, $rootScope } = createApp();
  const numbers = range(100000);
  const side = (run) => ({ items: numbers.length, expected: sum(numbers), run });

  const ours = (options) =>
    side(() => {
      let total = 0;
      const call = $qUtils.queue((number) => void (total += number), options);
      return inDigest($rootScope, () => {
        numbers.forEach((number) => call(number));
        return call.whenIdle().then(() => total);
      });
    });

  const peer = (optionsFor) =>
    side(async () => {
      let total = 0;
      const calls = new PQueue({ concurrency: 1 });
      numbers.forEach((number) => calls.add(() => void (total += number), optionsFor(number)));
      await calls.onIdle();
      return total;
    });

  return {
    ours: ours({ priority: priorityOf }),
    'ours, with no priorities': ours(),
    'p-queue': peer((number) => ({ priority: priorityOf(number) })),
    'p-queue, with no priorities': peer(() => undefined),
  };
}

/** As in peers.mjs. Priorities may cost at most three times as much as none. */
export const races = {
  'queue with random priorities': { sides: queue, targets: { 'ours, with no priorities': 0.334 } },
};
