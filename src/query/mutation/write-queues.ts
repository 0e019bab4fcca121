import type { IPromise } from 'angular';
import type { QUtils } from '../../q-utils/types';
import { badArgument } from '../../util/args';
import { idText } from '../../util/find-objects';
import type { MutationOptions } from '../types';

interface QueuedWrite {
  sessionNumber: number;
  key: unknown;
  run(): unknown;
}

export type WriteQueue = (write: QueuedWrite) => IPromise<unknown>;

type QueueOptions = Pick<MutationOptions<never>, 'concurrency' | 'key' | 'queue'>;

/** Returns a function that finds the queue of a mutation: a queue of its own, or the queue that it names. */
export function createQueueFinder($qUtils: QUtils): (options: QueueOptions) => WriteQueue {
  const named = new Map<string, { enqueue: WriteQueue; isKeyed: boolean }>();

  // The session is part of the key, so that a write which never ends, such as one that is held for
  // a login, does not hold up the next user's writes.
  const create = (keyOf: (key: unknown) => unknown, concurrency?: number): WriteQueue =>
    $qUtils.queue((write: QueuedWrite) => write.run(), {
      concurrency,
      key: ({ sessionNumber, key }) => [sessionNumber, keyOf(key)],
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
