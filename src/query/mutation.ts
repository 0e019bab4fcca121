import type { IPromise } from 'angular';
import type { QUtils } from '../q-utils/types';
import { check, checkTask, either, FUNCTION, kind, LIMIT } from '../util/args';
import { URL_MATCH, type UrlMatch } from '../util/url';
import { isFunction, listOf } from '../util/values';
import type { Resolved, TaskContext } from '../work/types';
import type { QueryClient } from './client';
import { quietDeferred, type Result, settle } from './promises';
import type { Mutate, Mutation, MutationOptions } from './types';
import { collectUpdates } from './updates';
import { PENDING, type Write } from './writes';

const WHERE = '$mutation';

const SECOND_ARGUMENT = `[$qUtils:slip] ${WHERE}: the task gets a context in place of a second argument; pass one object`;

const MATCHES = kind('URLs or RegExps', (value) =>
  listOf(value).every((each) => !isFunction(each) && URL_MATCH.test(each)),
);

interface Turn {
  key(): unknown;
  take(): unknown;
}

export function createMutation(client: QueryClient, $qUtils: QUtils): Mutation {
  const { cache, runtime, utils } = client;
  const kinds = {
    invalidates: either(FUNCTION, MATCHES),
    optimistic: FUNCTION,
    concurrency: LIMIT,
    key: FUNCTION,
    retry: utils.optionKinds.retry!,
  };

  let pending = 0;

  const $mutation = <Arg, T>(
    task: (arg: Arg, context: TaskContext) => T,
    options?: MutationOptions<Arg>,
  ): Mutate<Arg, Resolved<T>> => {
    checkTask(WHERE, task);
    const { invalidates, optimistic, concurrency, key, retry } = runtime.readOptions(
      WHERE,
      options,
      kinds,
    );
    const policy = utils.readRetry(WHERE, retry);
    const enqueue = $qUtils.queue((turn: Turn) => turn.take(), {
      concurrency,
      key: (turn) => turn.key(),
    });

    function invalidatedBy(arg: Arg): UrlMatch[] {
      const matches = (typeof invalidates === 'function' ? invalidates(arg) : invalidates) ?? [];
      check(WHERE, 'invalidates', matches, MATCHES);
      return listOf(matches);
    }

    function mutate(this: unknown, given?: Arg, ...extra: unknown[]): IPromise<Resolved<T>> {
      const arg = given as Arg;
      if (extra.length === 1 && task.length > 1) runtime.warnOnce(SECOND_ARGUMENT);
      client.checkUser();
      const updates = collectUpdates(utils, (show) => optimistic?.(arg, show));
      const invalidated = invalidatedBy(arg).concat(updates.map(({ match }) => match));
      const outcome = quietDeferred<Resolved<T>>(runtime.$q);
      const ended = runtime.$q.defer();
      let running: TaskContext | undefined;
      let isAbandoned = false;
      let hasEnded = false;

      const write: Write = {
        updates,
        label: invalidated.map(utils.describeMatch).join(', '),
        endedAt: PENDING,
        abandon(): void {
          isAbandoned = true;
          if (running) return;
          // It is the clearing that ends it, and that is to send nothing.
          invalidated.length = 0;
          end({ failure: new $qUtils.CanceledError('The write was not sent: its user has gone') });
        },
      };

      function end(result: Result): void {
        if (hasEnded) return;
        hasEnded = true;
        ended.resolve();
        stopExpecting();
        mutate.pending--;
        pending--;
        if ('failure' in result) {
          mutate.error = result.failure;
          client.report(result, {});
        }
        settle(outcome, result);
        client.endWrite(write, 'value' in result);
        invalidated.forEach((match) => cache.invalidate({ match, causedBy: write.label }));
      }

      const attempt = (context: TaskContext): unknown => {
        client.checkUser();
        if (hasEnded) return undefined;
        running = context;
        const result = runtime.guard(() => task.call(this, arg, context));
        const fail = (failure?: unknown): void => {
          client.checkUser();
          if (running !== context) return;
          running = undefined;
          // A retry would go out as the next user.
          if (isAbandoned) end({ failure: failure ?? new $qUtils.CanceledError() });
        };
        context.canceled.then(fail);
        runtime.from(result).catch(fail);
        return result;
      };

      // A write that never ends, as one held for a login, must not hold up those after a logout.
      const { session } = client;
      enqueue({
        key: () => [session, key?.(arg)],
        take: () => $qUtils.retry(attempt, { ...policy, cancelOn: ended.promise }),
      }).then(
        (value) => end({ value }),
        (failure: unknown) => end({ failure }),
      );
      const stopExpecting = cache.expect(invalidated.map((match) => ({ match })));
      mutate.pending++;
      pending++;
      mutate.error = undefined;
      client.beginWrite(write);
      return outcome.promise;
    }

    mutate.pending = 0;
    mutate.error = undefined as unknown;
    return mutate;
  };
  return Object.defineProperty($mutation, 'pending', { get: () => pending }) as Mutation;
}
