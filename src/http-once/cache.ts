import { Store } from '../util/store';
import { CanceledError } from '../work/errors';
import type { Runtime } from '../work/runtime';
import { type Call, type CallReader, createCallReader, retryPolicyOf, snapshotOf } from './call';
import { exchange } from './exchange';
import { type Answer, answerOf, Flight, type Outcome } from './flight';
import { Identifier, type Identity } from './identity';
import { type Invalidation, matcherFor, type Matches } from './invalidation';
import { createKit, type Kit } from './kit';
import { exchangeByLoad } from './load';
import type { Response } from './response';
import type { HttpOnceDefaults } from './types';
import type { Wire } from './wire';

/** What the cache tells. Live queries, persistence and the devtools are such listeners. */
export interface CacheListener {
  began?(flight: Flight): void;
  ended?(flight: Flight, outcome: Outcome): void;
  stored?(answer: Answer): void;
  /** The server has said that this is gone, or not for this user. */
  refused?(identity: Identity): void;
  invalidated?(matches: Matches, invalidation: Invalidation): void;
  cleared?(): void;
}

/** The answers and the requests under way of one injector. */
export class Cache {
  readonly calls: CallReader;
  readonly identifier: Identifier;
  readonly answers: Store<Answer>;
  readonly kit: Kit;
  hits = 0;
  misses = 0;
  private clock = 0;
  /** Answers that a request was to replace. They serve nobody unless that request fails. */
  private outdated: Store<Answer>;
  /** The request that a new caller would join, and whose answer may be stored. */
  private flights = new Map<string, Flight>();
  private listeners: CacheListener[] = [];

  constructor(
    private runtime: Runtime,
    readonly wire: Wire,
    readonly defaults: HttpOnceDefaults,
  ) {
    this.calls = createCallReader(runtime, defaults);
    this.identifier = new Identifier(runtime);
    this.answers = new Store(defaults.capacity);
    this.outdated = new Store(defaults.capacity);
    this.kit = createKit(runtime);
    wire.open();
  }

  /** Returns a function that stops it. */
  listen(listener: CacheListener): () => void {
    this.listeners = this.listeners.concat(listener);
    return () => (this.listeners = this.listeners.filter((each) => each !== listener));
  }

  /** A number that orders requests, invalidations and writes, which the real clock cannot do. */
  tick(): number {
    return ++this.clock;
  }

  /** The newest answer, however old, and even if it is being replaced. */
  lastAnswer({ key }: Identity): Answer | undefined {
    return this.answers.peek(key) ?? this.outdated.peek(key);
  }

  /** The request to join. One that an interceptor holds may never end. */
  flightFor({ key }: Identity): Flight | undefined {
    const flight = this.flights.get(key);
    return flight?.isHeld ? undefined : flight;
  }

  /** Takes the stored answer from those who ask next, since a newer one is wanted. */
  outdate({ key }: Identity): void {
    const answer = this.answers.peek(key);
    if (this.answers.drop(answer)) this.outdated.keep(this.outdated.add(answer!));
  }

  send(identity: Identity, given: Call, cause?: string): Flight {
    const call = snapshotOf(given);
    const isUnchanged = this.identifier.watch(call, identity);
    const policy = retryPolicyOf(this.runtime, call.options.retry ?? this.defaults.retry);
    const flight: Flight = new Flight(this.runtime, identity, this.tick(), {
      // A retry or a repeat goes out with the headers of its own moment, perhaps another user's.
      moved: () => isUnchanged() || this.detach(flight),
      retrying: () => {
        if (this.identifier.user() !== identity.user)
          throw new CanceledError('The user has changed');
        if (!isUnchanged()) this.detach(flight);
      },
      refused: () => this.refuse(flight),
      deserted: () => this.detach(flight),
      landed: (outcome) => this.land(flight, outcome),
    });
    flight.cause = cause;
    this.misses++;
    this.flights.set(identity.key, flight);
    this.tell((listener) => listener.began?.(flight));
    flight.start(
      (passenger, context) =>
        call.load
          ? exchangeByLoad(this.runtime, this.wire, call, passenger, context)
          : exchange(this.runtime, this.wire, call, passenger),
      policy,
    );
    return flight;
  }

  put(identity: Identity, response: Response): void {
    this.flights.delete(identity.key);
    this.store(answerOf(identity, response, this.tick()));
  }

  invalidate(invalidation: Invalidation): void {
    const matches = matcherFor(invalidation);
    this.drop(matches);
    this.tell((listener) => listener.invalidated?.(matches, invalidation));
  }

  clear(): void {
    this.drop(() => true);
    this.identifier.clear();
    this.tell((listener) => listener.cleared?.());
  }

  private drop(matches: Matches): void {
    this.answers.dropWhere(({ identity }) => matches(identity));
    this.outdated.dropWhere(({ identity }) => matches(identity));
    this.flights.forEach((flight) => matches(flight.identity) && this.detach(flight));
  }

  private refuse(flight: Flight): void {
    const { identity } = flight;
    // An answer that came while this request was no longer current is newer than its refusal.
    if (this.flights.get(identity.key) === flight) this.outdate(identity);
    this.outdated.drop(this.outdated.peek(identity.key));
    if (!this.lastAnswer(identity)) this.tell((listener) => listener.refused?.(identity));
  }

  /** Lets a flight go on only for those who wait for it. Returns whether it was still current. */
  private detach(flight: Flight): boolean {
    const { key } = flight.identity;
    return this.flights.get(key) === flight && this.flights.delete(key);
  }

  private land(flight: Flight, outcome: Outcome): void {
    if (this.detach(flight) && outcome.answer && !outcome.isRecovered) this.store(outcome.answer);
    this.tell((listener) => listener.ended?.(flight, outcome));
  }

  private store(answer: Answer): void {
    this.outdated.drop(this.outdated.peek(answer.key));
    this.answers.keep(this.answers.add(answer));
    this.tell((listener) => listener.stored?.(answer));
  }

  private tell(event: (listener: CacheListener) => void): void {
    this.listeners.forEach(event);
  }
}
