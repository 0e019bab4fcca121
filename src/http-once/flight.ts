import type { IPromise } from 'angular';
import { isBetween } from '../util/args';
import { List } from '../util/list';
import { propertyOf } from '../util/values';
import { TimeoutError } from '../work/errors';
import {
  type FullRetryPolicy,
  mayPassNextTime,
  type RetryContext,
  runWithRetries,
} from '../work/retry';
import type { Runtime } from '../work/runtime';
import { createWork, type Work } from '../work/work';
import type { Reply } from './exchange';
import type { Identity } from './identity';
import type { Response } from './response';
import type { Passenger } from './trip';
import { isSuccess } from './wire';

/** For each shape of an answer, the one promise of the callers with no options of their own. */
export interface SharedPromises {
  data?: IPromise<unknown>;
  response?: IPromise<unknown>;
}

/** What a server said, or what was `put`. */
export interface Answer {
  readonly key: string;
  readonly identity: Identity;
  readonly response: Response;
  readonly arrivedAt: number;
  /** When it was asked for, by `Cache.tick`. A later answer can be older than an earlier one. */
  readonly askedAt: number;
  readonly promises: SharedPromises;
}

/** How a request ended. */
export interface Outcome {
  /** What the callers get, unless they get `failure`. */
  answer?: Answer;
  failure?: unknown;
  /** The answer is what an interceptor made of a failure. */
  isRecovered?: boolean;
  /** The failure is a network error or a 5xx. */
  isOutage?: boolean;
}

/** What a flight tells the cache. */
interface FlightEvents {
  /** It is about to go out, or has come back: who is asking may have changed since. */
  moved(): void;
  /** Throws if no further attempt may be made. */
  retrying(): void;
  refused(): void;
  deserted(): void;
  landed(outcome: Outcome): void;
}

type Attempt = (passenger: Passenger, context: RetryContext) => IPromise<Reply>;

const REFUSALS = [403, 404, 410];

function isOutage(failure: unknown, realStatus: number | undefined): boolean {
  if (failure instanceof TimeoutError) return true;
  const status =
    realStatus === undefined || isSuccess(realStatus) ? propertyOf(failure, 'status') : realStatus;
  return isBetween(status, -1, 0) || isBetween(status, 500, 599);
}

/** One request under way, with its retries, and those who wait for it. */
export class Flight {
  readonly promises: SharedPromises = { data: undefined, response: undefined };
  outcome: Outcome | undefined;
  /** The server has failed it, and the interceptors have not yet said what comes of that. */
  isHeld = false;
  /** How many have waited for it. */
  callers = 1;
  /** Why a live query sent it. */
  cause: string | undefined;
  private waiting = new List();
  private attempts: Work<Reply>;
  private realStatus: number | undefined;

  constructor(
    runtime: Runtime,
    readonly identity: Identity,
    readonly askedAt: number,
    private events: FlightEvents,
  ) {
    this.attempts = createWork(runtime);
  }

  start(attempt: Attempt, policy: FullRetryPolicy): void {
    this.attempts.promise.then(
      ({ response, isServed }) => {
        this.events.moved();
        this.land({
          answer: answerOf(this.identity, response, this.askedAt, this.promises),
          isRecovered: !isServed,
        });
      },
      (failure: unknown) => this.land({ failure, isOutage: isOutage(failure, this.realStatus) }),
    );
    // Interceptors often reshape a failure, which must not hide a 404 from the default test.
    const shouldRetry = (failure: unknown): boolean =>
      mayPassNextTime(failure) && mayPassNextTime({ status: this.realStatus });
    runWithRetries(
      this.attempts,
      (context) => this.run(attempt, context),
      policy.shouldRetry === mayPassNextTime ? { ...policy, shouldRetry } : policy,
    );
  }

  /** Returns a function that leaves. When the last has left, the request is aborted. */
  join(onOutcome: (outcome: Outcome) => void): () => void {
    const unlist = this.waiting.add(() => onOutcome(this.outcome!));
    return () => {
      unlist();
      if (this.waiting.size > 0 || this.outcome) return;
      this.events.deserted();
      this.attempts.cancel();
    };
  }

  private run(attempt: Attempt, context: RetryContext): IPromise<Reply> {
    let isOver = false;
    const finish = (): void => {
      if (!isOver) this.isHeld = false;
      isOver = true;
    };
    const passenger: Passenger = {
      flight: this,
      canceled: context.canceled,
      sent: () => {
        if (!isOver) this.isHeld = false;
        this.events.moved();
      },
      answered: (status) => {
        if (isOver) return;
        this.realStatus = status;
        this.isHeld = !isSuccess(status);
        if (REFUSALS.indexOf(status) >= 0) this.events.refused();
      },
    };
    this.realStatus = undefined;
    if (context.attempt > 1) this.events.retrying();
    context.canceled.then(finish);
    return attempt(passenger, context).finally(finish);
  }

  private land(outcome: Outcome): void {
    this.outcome = outcome;
    this.events.landed(outcome);
    this.waiting.drain();
  }
}

export function answerOf(
  identity: Identity,
  response: Response,
  askedAt: number,
  promises: SharedPromises = { data: undefined, response: undefined },
): Answer {
  return { key: identity.key, identity, response, arrivedAt: Date.now(), askedAt, promises };
}
