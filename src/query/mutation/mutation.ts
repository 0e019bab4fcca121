import type { IPromise } from 'angular';
import type { QUtils } from '../../q-utils/types';
import { either, FUNCTION, kind, STRING } from '../../util/args';
import { listOf } from '../../util/values';
import type { Resolved, TaskContext } from '../../work/types';
import type { QueryClient } from '../fetch/client';
import { MutationCall } from './mutation-call';
import { quietDeferred, type Result, settle } from '../live/promises';
import { TaskRequestTracker } from './task-requests';
import type { Mutate, Mutation, MutationOptions } from '../types';
import { collectUpdates } from '../updates/show';
import { createQueueFinder } from './write-queues';

const WHERE = '$mutation';

const SECOND_ARGUMENT = `[$qUtils:slip] ${WHERE}: the task gets a context in place of a second argument; pass one object`;

export function createMutation(client: QueryClient, $qUtils: QUtils): Mutation {
  const { http, runtime, utils } = client;
  const matchesKind = kind('URLs or RegExps', utils.isUrlsOrPatterns);
  const kinds = {
    invalidates: either(FUNCTION, matchesKind),
    optimistic: FUNCTION,
    commit: FUNCTION,
    queue: STRING,
    concurrency: utils.kinds.LIMIT,
    key: FUNCTION,
    retry: utils.optionKinds.retry!,
  };
  const tracker = new TaskRequestTracker(http.tap, utils);
  const findQueue = createQueueFinder($qUtils);
  let allPending = 0;

  const $mutation = <Arg, T>(
    task: (arg: Arg, context: TaskContext) => T,
    options?: MutationOptions<Arg, Resolved<T>>,
  ): Mutate<Arg, Resolved<T>> => {
    utils.check(WHERE, 'task', task, FUNCTION);
    const settings = runtime.readOptions(WHERE, options, kinds);
    const { invalidates, optimistic, commit, key } = settings;
    const retry = utils.readRetry(WHERE, settings.retry);
    const queue = findQueue(settings);
    /** The latest call. Only the user who made the call may see its value. */
    let latest: { sessionNumber: number; value?: unknown } | undefined;

    function mutate(this: unknown, given?: Arg, ...extra: unknown[]): IPromise<Resolved<T>> {
      const arg = given as Arg;
      if (extra.length === 1 && task.length > 1) runtime.warnOnce(SECOND_ARGUMENT);
      client.checkUser();
      const updates = collectUpdates(utils, (show) => optimistic?.(arg, show));
      const matches = (typeof invalidates === 'function' ? invalidates(arg) : invalidates) ?? [];
      utils.check(WHERE, 'invalidates', matches, matchesKind);
      const outcome = quietDeferred<Resolved<T>>(runtime.$q);
      const own: typeof latest = { sessionNumber: client.sessionNumber };

      function onEnd(result: Result): void {
        count(-1);
        if ('value' in result) {
          own!.value = result.value;
        } else {
          mutate.error = result.failure;
          client.report(result, {});
        }
        settle(outcome, result);
      }

      new MutationCall(client, tracker, {
        updates,
        invalidates: listOf(matches).map((match) => ({ match })),
        queue,
        key: key?.(arg),
        retry,
        task: (context) => task.call(this, arg, context),
        commit: commit && ((result, show) => commit(result as Resolved<T>, show, arg)),
        onStart: () => count(1),
        onEnd,
      }).start();
      latest = own;
      mutate.error = undefined;
      return outcome.promise;
    }

    function count(change: number): void {
      mutate.pending += change;
      allPending += change;
    }

    function getValue(): unknown {
      client.checkUser();
      return latest?.sessionNumber === client.sessionNumber ? latest.value : undefined;
    }

    mutate.pending = 0;
    mutate.error = undefined as unknown;
    mutate.reset = (): void => {
      if (latest) latest.value = undefined;
      mutate.error = undefined;
      runtime.digestSoon();
    };
    Object.defineProperty(mutate, 'value', { get: getValue });
    return mutate as typeof mutate & { value: Resolved<T> };
  };
  return Object.defineProperty($mutation, 'pending', { get: () => allPending }) as Mutation;
}
