import type { IPromise } from 'angular';
import type { QUtils } from '../../q-utils/types';
import { badArgument } from '../../util/args';
import { idText } from '../../util/find-objects';
import type { MutationOptions } from '../types';

/** One write's place in a queue. */
interface Turn {
  session: number;
  key: unknown;
  take(): unknown;
}

export type WriteQueue = (turn: Turn) => IPromise<unknown>;

type QueueOptions = Pick<MutationOptions<never>, 'concurrency' | 'key' | 'queue'>;

/** Returns a function that finds the queue of a mutation: its own, or the one with its name. */
export function createQueueFinder($qUtils: QUtils): (options: QueueOptions) => WriteQueue {
  const named = new Map<string, { enqueue: WriteQueue; isKeyed: boolean }>();

  // A write that never ends, as one held for a login, must not hold up those after a logout.
  const create = (keyOf: (key: unknown) => unknown, concurrency?: number): WriteQueue =>
    $qUtils.queue((turn: Turn) => turn.take(), {
      concurrency,
      key: ({ session, key }) => [session, keyOf(key)],
    });

  return ({ concurrency, key, queue: name }) => {
    if (name === undefined) return create((each) => each, concurrency);
    if (concurrency !== undefined)
      badArgument('$mutation', 'a queue writes one at a time, so it takes no concurrency');
    const queue = named.get(name) ?? { enqueue: create(idText), isKeyed: !!key };
    if (queue.isKeyed !== !!key)
      badArgument('$mutation', `all mutations of the queue "${name}" must have a key, or none`);
    named.set(name, queue);
    return queue.enqueue;
  };
}
