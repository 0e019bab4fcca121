import { isFresh } from '../util/age';
import { Store } from '../util/store';
import { CanceledError } from '../work/errors';
import type { Runtime } from '../work/runtime';
import { type Call, type CallReader, createCallReader, retryPolicyOf, snapshotOf } from './call';
import { exchange } from './exchange';
import { type Answer, answerOf, Flight, type Outcome } from './flight';
import { Identifier, type Identity } from './identity';
import { type Invalidation, isByPredicate, matcherFor, type Matches } from './invalidation';
import { createKit, type Kit } from './kit';
import { exchangeByLoad } from './load';
import type { Response } from './response';
import type { HttpOnceDefaults } from './types';
import type { Wire } from './wire';

/** An answer from before this page, or from beyond the capacity. */
export interface Remembered extends Pick<Answer, 'response' | 'arrivedAt'> {
  /** It is known to need renewing, whatever its age. */
  isOutdated?: boolean;
}

/** What the cache tells. Live queries, persistence and the devtools are such listeners. */
export interface CacheListener {
  ended?(flight: Flight, outcome: Outcome): void;
  stored?(answer: Answer, call: Call): void;
  /** The server has said that this is gone, or not for this user. */
  refused?(identity: Identity, call: Call): void;
  invalidated?(matches: Matches, invalidation: Invalidation): void;
  /** Follows the `invalidated` of a predicate: the addresses that it matched, for any listener. */
  matched?(addresses: Set<string>, invalidation: Invalidation): void;
  /** A write has begun that will invalidate this when it ends. */
  expecting?(matches: Matches): void;
  cleared?(): void;
  /** Asked when the cache has no answer at all. */
  recall?(identity: Identity, call: Call): Remembered | undefined;
  /** `recall` may now give what it could not before. */
  recallable?(): void;
}

/** Comes before every `tick`, so that any request of this page is newer. */
const BEFORE_THIS_PAGE = -1;

/** The answers and the requests under way of one injector. */
export class Cache {
  readonly calls: CallReader;
  readonly identifier: Identifier;
  readonly answers: Store<Answer>;
  /** Answers that a listener recalled. They are apart, as a call with no `ttl` must not get them. */
  readonly restored: Store<Answer>;
  /** For each write under way, what it will invalidate. */
  readonly expected = new Set<Invalidation[]>();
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
    this.restored = new Store(defaults.capacity);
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
  lastAnswer(identity: Identity, call: Call): Answer | undefined {
    return this.ownAnswer(identity) ?? this.restore(identity, call);
  }

  /** A restored answer that meets the call's `ttl`. None meets an endless one: a reload must renew. */
  freshlyRestored(identity: Identity, call: Call): Answer | undefined {
    if (call.ttl === Infinity) return undefined;
    this.lastAnswer(identity, call);
    const answer = this.restored.peek(identity.key);
    // After the clock was set back, its age is unknown.
    return answer && answer.arrivedAt <= Date.now() && isFresh(answer, call.ttl)
      ? answer
      : undefined;
  }

  announceRecallable(): void {
    this.tell((listener) => listener.recallable?.());
  }

  /** The request to join. One that an interceptor holds may never end. */
  flightFor({ key }: Identity): Flight | undefined {
    const flight = this.flights.get(key);
    return flight?.isHeld ? undefined : flight;
  }

  /** Takes the stored answer from those who ask next, since a newer one is wanted. */
  outdate(identity: Identity, call: Call): void {
    const wantsNewer = call.options.force || call.ttl < Infinity;
    const answer = wantsNewer ? this.lastAnswer(identity, call) : undefined;
    if (this.answers.drop(answer) || this.restored.drop(answer))
      this.outdated.keep(this.outdated.add(answer!));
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
      refused: () => this.refuse(flight, call),
      deserted: () => this.detach(flight),
      landed: (outcome) => this.land(flight, call, outcome),
    });
    flight.cause = cause;
    this.misses++;
    this.flights.set(identity.key, flight);
    flight.start(
      (passenger, context) =>
        call.load
          ? exchangeByLoad(this.runtime, this.wire, call, passenger, context)
          : exchange(this.runtime, this.wire, call, passenger),
      policy,
    );
    return flight;
  }

  put(identity: Identity, call: Call, response: Response): void {
    this.flights.delete(identity.key);
    this.store(answerOf(identity, response, this.tick()), call);
  }

  invalidate(invalidation: Invalidation): void {
    const matched = isByPredicate(invalidation) ? new Set<string>() : undefined;
    const matches = matcherFor(invalidation, matched);
    this.drop(matches);
    this.tell((listener) => listener.invalidated?.(matches, invalidation));
    if (matched) this.tell((listener) => listener.matched?.(matched, invalidation));
  }

  /** Notes what a write under way will invalidate. Returns a function to call when it has ended. */
  expect(invalidations: Invalidation[]): () => void {
    this.expected.add(invalidations);
    for (const invalidation of invalidations)
      this.tell((listener) => listener.expecting?.(matcherFor(invalidation)));
    return () => void this.expected.delete(invalidations);
  }

  clear(): void {
    this.drop(() => true);
    this.identifier.clear();
    this.tell((listener) => listener.cleared?.());
  }

  private ownAnswer({ key }: Identity): Answer | undefined {
    return this.answers.peek(key) ?? this.outdated.peek(key);
  }

  private restore(identity: Identity, call: Call): Answer | undefined {
    let answer = this.restored.get(identity.key);
    for (const listener of this.listeners) {
      const found = answer ? undefined : listener.recall?.(identity, call);
      if (!found) continue;
      const { response, arrivedAt } = found;
      answer = { ...answerOf(identity, response, BEFORE_THIS_PAGE), arrivedAt };
      const store = found.isOutdated ? this.outdated : this.restored;
      store.keep(store.add(answer));
    }
    return answer;
  }

  private drop(matches: Matches): void {
    for (const store of [this.answers, this.outdated, this.restored])
      store.dropWhere(({ identity }) => matches(identity));
    this.flights.forEach((flight) => matches(flight.identity) && this.detach(flight));
  }

  private dropOlder(key: string): void {
    for (const store of [this.outdated, this.restored]) store.drop(store.peek(key));
  }

  private refuse(flight: Flight, call: Call): void {
    const { identity } = flight;
    const { key } = identity;
    this.dropOlder(key);
    // An answer that came while this request was no longer current is newer than its refusal.
    if (this.flights.get(key) === flight) this.answers.drop(this.answers.peek(key));
    if (!this.answers.peek(key)) this.tell((listener) => listener.refused?.(identity, call));
  }

  /** Lets a flight go on only for those who wait for it. Returns whether it was still current. */
  private detach(flight: Flight): boolean {
    const { key } = flight.identity;
    return this.flights.get(key) === flight && this.flights.delete(key);
  }

  private land(flight: Flight, call: Call, outcome: Outcome): void {
    const { answer, isRecovered } = outcome;
    if (this.detach(flight) && answer && !isRecovered) this.store(answer, call);
    this.tell((listener) => listener.ended?.(flight, outcome));
  }

  private store(answer: Answer, call: Call): void {
    this.dropOlder(answer.key);
    this.answers.keep(this.answers.add(answer));
    this.tell((listener) => listener.stored?.(answer, call));
  }

  private tell(event: (listener: CacheListener) => void): void {
    this.listeners.forEach(event);
  }
}
