import { Store } from '../util/store';
import { runWithRetries } from '../work/retry';
import type { Runtime } from '../work/runtime';
import { createWork } from '../work/work';
import { type CallConfig, toHttpConfig } from './config';
import { type Answer, Flight, type Outcome, type Response } from './flight';
import { createIdentify, type Identity } from './identity';
import type { HttpOnceDefaults } from './types';

/** What the cache tells. Live queries, persistence and the devtools are such listeners. */
export interface CacheListener {
  began?(flight: Flight): void;
  ended?(flight: Flight, outcome: Outcome): void;
  stored?(answer: Answer): void;
  invalidated?(matches: (identity: Identity) => unknown): void;
  cleared?(): void;
}

/** The answers and the requests under way of one injector. */
export class Cache {
  readonly answers: Store<Answer>;
  readonly identify: (config: CallConfig) => Identity;
  private flights = new Map<string, Flight>();
  private listeners: CacheListener[] = [];

  constructor(
    private runtime: Runtime,
    readonly defaults: HttpOnceDefaults,
  ) {
    this.answers = new Store(defaults.capacity);
    this.identify = createIdentify(runtime, runtime.get('$http'));
  }

  /** Returns a function that stops it. */
  listen(listener: CacheListener): () => void {
    this.listeners = this.listeners.concat(listener);
    return () => (this.listeners = this.listeners.filter((each) => each !== listener));
  }

  flightFor({ key }: Identity): Flight | undefined {
    return this.flights.get(key);
  }

  send(identity: Identity, config: CallConfig): Flight {
    const attempts = createWork<Response>(this.runtime);
    const flight: Flight = new Flight(identity, attempts, () => this.detach(flight));
    const snapshot = { ...toHttpConfig(config), key: config.key } as CallConfig;
    this.answers.drop(this.answers.peek(identity.key));
    this.flights.set(identity.key, flight);
    attempts.promise.then(
      (response) => this.land(flight, { answer: answerOf(identity, response, flight.promises) }),
      (failure: unknown) => this.land(flight, { failure }),
    );
    this.tell((listener) => listener.began?.(flight));
    runWithRetries(
      attempts,
      ({ attempt, canceled }) => {
        // A retry goes out with the default headers of its own moment, perhaps another user's.
        if (attempt > 1 && this.identify(snapshot).key !== identity.key) this.detach(flight);
        return this.runtime.get('$http')({ ...toHttpConfig(snapshot), timeout: canceled });
      },
      config.retry,
    );
    return flight;
  }

  put(identity: Identity, response: Response): void {
    this.flights.delete(identity.key);
    this.store(answerOf(identity, response, {}));
  }

  invalidate(matches: (identity: Identity) => unknown): void {
    this.drop(matches);
    this.tell((listener) => listener.invalidated?.(matches));
  }

  clear(): void {
    this.drop(() => true);
    this.tell((listener) => listener.cleared?.());
  }

  private drop(matches: (identity: Identity) => unknown): void {
    this.answers.dropWhere(({ identity }) => matches(identity));
    this.flights.forEach((flight) => matches(flight.identity) && this.detach(flight));
  }

  /** Lets a flight go on for those who wait for it alone. Returns whether it was still current. */
  private detach(flight: Flight): boolean {
    return this.flightFor(flight.identity) === flight && this.flights.delete(flight.identity.key);
  }

  private land(flight: Flight, outcome: Outcome): void {
    if (this.detach(flight) && outcome.answer) this.store(outcome.answer);
    flight.land(outcome);
    this.tell((listener) => listener.ended?.(flight, outcome));
  }

  private store(answer: Answer): void {
    this.answers.keep(this.answers.add(answer));
    this.tell((listener) => listener.stored?.(answer));
  }

  private tell(event: (listener: CacheListener) => void): void {
    this.listeners.forEach(event);
  }
}

function answerOf(identity: Identity, response: Response, promises: Answer['promises']): Answer {
  return { key: identity.key, identity, response, arrivedAt: Date.now(), promises };
}
