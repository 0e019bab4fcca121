import type { IDeferred } from 'angular';
import type { Invalidation } from '../../cache/invalidation';
import { propertyOf } from '../../util/values';
import type { FullRetryPolicy } from '../../work/retry';
import type { TaskContext } from '../../work/types';
import type { QueryClient } from '../fetch/client';
import { Commit } from './commit';
import type { Result } from '../live/promises';
import { TaskRequests, type TaskRequestTracker } from './task-requests';
import type { Show } from '../types';
import { collectUpdates } from '../updates/show';
import type { Update } from '../updates/update';
import { beginWrite, endWrite, invalidationsOf } from './write-lifecycle';
import type { WriteQueue } from './write-queues';
import { NOT_YET, updatesOf, type Write } from '../updates/writes';

/** One call of a mutation, with its argument bound. */
export interface WritePlan {
  readonly updates: Update[];
  readonly invalidates: Invalidation[];
  readonly queue: WriteQueue;
  readonly key: unknown;
  readonly retry: FullRetryPolicy;
  task(context: TaskContext): unknown;
  commit?(result: unknown, show: Show): unknown;
  /** The write is in its queue, so `onEnd` will follow. */
  onStart(): void;
  onEnd(result: Result): void;
}

/** The whole message of the `TypeError` with which `fetch` reports a lost connection, in each browser. */
const LOST_CONNECTION =
  /^(Failed to fetch|NetworkError when attempting to fetch resource\.|Load failed|Network request failed)( \(.*\))?$/;

/** Whether this is an error that only a mistake in code throws. */
function isBug(error: unknown): boolean {
  return (
    error instanceof Error &&
    /^(Type|Reference|Range|Syntax)Error$/.test(error.name) &&
    !LOST_CONNECTION.test(error.message)
  );
}

/** Takes one write through its queue and its attempts, to its commit and its invalidations. */
export class MutationCall {
  /** A separate object, since the write log keeps it, and must not keep the task and its argument alive. */
  private write: Write;
  /** The requests of each attempt so far. */
  private attempts: TaskRequests[] = [];
  private lastFailure: unknown;
  /** The last attempt failed in the task's own code, not in a request. */
  private hasThrown = false;
  /** The user has changed since the call. */
  private hasUserChanged = false;
  private ended: IDeferred<void>;
  private endPendingWrite: (() => void) | undefined;

  constructor(
    private client: QueryClient,
    private requestTracker: TaskRequestTracker,
    private plan: WritePlan,
  ) {
    const matches = plan.invalidates.concat(plan.updates).map((each) => propertyOf(each, 'match'));
    this.write = {
      calledAt: client.cache.tick(),
      optimisticUpdates: plan.updates,
      queue: plan.queue,
      label: (matches as string[]).map(client.utils.describeMatch).join(', '),
      sentAt: NOT_YET,
      endedAt: NOT_YET,
      abandon: () => this.abandon(),
    };
    this.ended = client.runtime.$q.defer();
  }

  start(): void {
    const { client, plan } = this;
    const run = (): unknown =>
      client.runtime.get('$qUtils').retry((context) => this.attempt(context), {
        ...plan.retry,
        onFailedAttempt: (failure, attempt) => this.refuseUnsafeRetry(failure, attempt),
        cancelOn: this.ended.promise,
      });
    plan.queue({ sessionNumber: client.sessionNumber, key: plan.key, run }).then(
      (value) => this.end({ value }),
      (failure: unknown) => this.end({ failure }),
    );
    plan.onStart();
    this.endPendingWrite = client.pendingWrites.begin(
      plan.invalidates.concat(invalidationsOf(client.utils, plan.updates)),
    );
    beginWrite(client, this.write);
  }

  private abandon(): void {
    this.hasUserChanged = true;
    if (this.attempts.some(({ isRunning }) => isRunning)) return;
    const { CanceledError } = this.client.runtime.get('$qUtils');
    this.end({ failure: new CanceledError('The write was not sent: its user has gone') }, false);
  }

  private attempt(context: TaskContext): unknown {
    const { client, plan, requestTracker } = this;
    const { runtime } = client;
    client.checkUser();
    if (this.write.endedAt !== NOT_YET) return undefined;
    // The write of an attempt that timed out may have succeeded since.
    if (this.hasWritten()) return runtime.$q.reject(this.lastFailure);
    const requests = new TaskRequests(client.http.tap, client.utils);
    let hasReturned = false;
    this.attempts.push(requests);
    this.write.sentAt = Math.min(this.write.sentAt, client.cache.tick());

    const runTask = (): unknown => {
      const returned = runtime.missingReturns.call('$mutation', plan.task, context);
      hasReturned = true;
      return returned;
    };
    const result = requestTracker.run(requests, () => runtime.guard(runTask));
    const fail = (failure?: unknown): void => {
      client.checkUser();
      if (!requests.isRunning) return;
      requests.isRunning = false;
      this.hasThrown =
        !hasReturned || isBug(failure) || (failure instanceof Error && requests.haveSucceeded());
      // A retry would go out as the next user.
      if (this.hasUserChanged)
        this.end({ failure: failure ?? new (runtime.get('$qUtils').CanceledError)() });
    };
    context.canceled.then(fail);
    runtime.from(result).catch(fail);
    return result;
  }

  /** Returns a rejection where a retry would repeat a write or a bug. That overrules `shouldRetry`. */
  private refuseUnsafeRetry(failure: unknown, attempt: number): unknown {
    const { runtime } = this.client;
    const awaited = this.plan.retry.onFailedAttempt(failure, attempt);
    const isFinal = this.hasThrown || this.hasWritten();
    this.lastFailure = failure;
    return isFinal ? runtime.from(awaited).then(() => runtime.$q.reject(failure)) : awaited;
  }

  private hasWritten(): boolean {
    return this.attempts.some(({ successfulWrites }) => successfulWrites.length > 0);
  }

  /** A waiting write that `clear()` cancels must cause no request, so it ends without `invalidates`. */
  private end(result: Result, invalidates = true): void {
    const { attempts, client, plan } = this;
    client.checkUser();
    if (this.write.endedAt !== NOT_YET) return;
    attempts.forEach((requests) => this.requestTracker.end(requests));
    this.write.label = attempts[0]?.describeFirstWrite() ?? this.write.label;
    const commit = 'value' in result ? this.commitFor(result.value) : undefined;
    this.write.abandon = undefined;
    this.ended.resolve();
    this.endPendingWrite?.();
    plan.onEnd(result);
    endWrite(client, this.write, {
      hasSucceeded: 'value' in result,
      commit,
      invalidates: invalidates
        ? plan.invalidates.concat(commit ? [] : this.inPlaceOfCommit())
        : undefined,
    });
    this.skipRefetchOfDeleted();
  }

  private commitFor(result: unknown): Commit | undefined {
    const { client, plan } = this;
    if (!plan.commit || this.hasUserChanged) return undefined;
    try {
      const updates = collectUpdates(client.utils, (show) => plan.commit!(result, show));
      client.checkUser();
      return this.hasUserChanged ? undefined : new Commit(client, this.write, updates);
    } catch (error) {
      client.runtime.reportSoon(error);
      return undefined;
    }
  }

  /** A `commit` that could not run has named no URL, so the URLs that the task may have changed stand in. */
  private inPlaceOfCommit(): Invalidation[] {
    const written: string[] = [];
    if (this.plan.commit && !this.hasUserChanged)
      for (const { unrefusedWrites } of this.attempts)
        unrefusedWrites.forEach((request) => written.push(...this.requestTracker.urlsOf(request)));
    return written.length ? [{ written: written.map(this.client.utils.addressOf) }] : [];
  }

  /** A refetch of a record that the server has deleted could only get a 404. */
  private skipRefetchOfDeleted(): void {
    const { client, requestTracker, write } = this;
    const deleted: string[] = [];
    for (const { successfulWrites } of this.attempts)
      for (const { request } of successfulWrites)
        if (request.method === 'DELETE') deleted.push(...requestTracker.urlsOf(request));
    updatesOf(write).forEach(({ verb, listUrl, subject: id }) => {
      const isRecord = (url: string): boolean =>
        listUrl!.isRecordAt(client.utils.addressOf(url), id);
      if (verb !== 'remove' || !deleted.some(isRecord)) return;
      client.openQueries.forEach((query) => {
        if (listUrl!.isAtOrBelowRecord(query.requestKey.address, id)) query.onRecordDeleted(write);
      });
    });
  }
}
