import type { IHttpResponse, IPromise } from 'angular';
import { List } from '../util/list';
import type { Work } from '../work/work';
import type { Identity } from './identity';

export type Response = IHttpResponse<unknown>;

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
  readonly promises: SharedPromises;
}

export type Outcome = { answer: Answer } | { answer?: undefined; failure: unknown };

/** One request under way, with its retries, and those who wait for it. */
export class Flight {
  readonly promises: SharedPromises = {};
  outcome: Outcome | undefined;
  private waiting = new List();

  constructor(
    readonly identity: Identity,
    private attempts: Work,
    private onDeserted: () => void,
  ) {}

  /** Returns a function that leaves. When the last has left, the request is aborted. */
  join(onOutcome: (outcome: Outcome) => void): () => void {
    const unlist = this.waiting.add(() => onOutcome(this.outcome!));
    return () => {
      unlist();
      if (this.waiting.size > 0 || this.outcome) return;
      this.onDeserted();
      this.attempts.cancel();
    };
  }

  land(outcome: Outcome): void {
    this.outcome = outcome;
    this.waiting.drain();
  }
}
