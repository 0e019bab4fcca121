import type { Clock } from '../util/clock';
import { Store } from '../util/store';
import {
  type CacheEntry,
  createEntry,
  type EntryState,
  noPromises,
  type Response,
} from './cache-entry';
import type { CacheListener } from './cache-listener';
import { CurrentFlights } from './current-flights';
import { CurrentUser } from './current-user';
import { Flight, type Outcome } from './flight';
import type { Invalidation, Matches } from './invalidation';
import { isByAddress, isByPredicate, keepTestFor, matcherFor } from './invalidation-match';
import { Listeners } from './listeners';
import type { RequestKey } from './request-key';

/** Which responses one caller accepts. */
export interface Demand<Call = unknown> {
  readonly ttl: number;
  /** The response must have been requested after this tick. */
  readonly after: number;
  /** With a call, a persisted response is accepted too. */
  readonly call?: Call;
  /** If a request is sent, the response of the request that is already in flight may still be cached. */
  readonly keepsOverlapped?: boolean;
  /** A further condition for joining a request in flight. */
  mayJoin?(flight: Flight): boolean;
}

/** The `sequence` of a persisted response. It comes before every tick, so any request of this page is newer. */
export const BEFORE_THIS_PAGE = -1;

/** An `after` that every response meets. It is a small integer, since `-Infinity` would be allocated. */
export const ANY_TIME = BEFORE_THIS_PAGE - 1;

/** The order in which entries go when the cache is beyond its `maxSize`. */
const EVICTION_ORDER: EntryState[] = ['invalidated', 'stale', 'cached'];

/**
 * The responses and the requests in flight of one injector. `Call` is a caller's own description of
 * a request, which the cache never reads, and only passes on to its listeners.
 */
export class Cache<Call = unknown> {
  readonly user = new CurrentUser();
  private hitCount = 0;
  private missCount = 0;
  private tickCount = 0;
  private entries: Store<CacheEntry>;
  private flights = new CurrentFlights();
  private listeners = new Listeners<CacheListener<Call>>();

  constructor(
    readonly clock: Clock,
    readonly capacity: number,
    private maxSize: number,
  ) {
    this.entries = new Store(clock, capacity);
  }

  /** Returns a function that removes the listener. */
  listen(listener: CacheListener<Call>): () => void {
    return this.listeners.add(listener);
  }

  /** A number that grows with each call. It orders requests, invalidations and writes, which a clock cannot. */
  tick(): number {
    return ++this.tickCount;
  }

  // Reading:

  get hits(): number {
    return this.hitCount;
  }

  get misses(): number {
    return this.missCount;
  }

  /** Whether a response that may be cached is still to come. */
  get hasFlights(): boolean {
    return this.flights.all.size > 0;
  }

  sizeOf(state: EntryState): number {
    return this.entries.sizeOf(state);
  }

  forEach(visit: (entry: CacheEntry) => unknown): void {
    this.entries.forEach(visit);
  }

  /** The entry that meets a demand, if there is one. */
  peek(requestKey: RequestKey, demand: Demand<Call>): CacheEntry | undefined {
    return this.ifAcceptable(this.entries.peek(requestKey.hash), requestKey, demand);
  }

  /** As `peek`, but it counts as a hit, and makes the entry the most recently used. */
  use(requestKey: RequestKey, demand: Demand<Call>): CacheEntry | undefined {
    const entry = this.ifAcceptable(this.entries.get(requestKey.hash), requestKey, demand);
    if (entry) this.hitCount++;
    return entry;
  }

  /** The newest entry of any age, even a stale one. An invalidated entry counts only with `orInvalidated`. */
  newest(requestKey: RequestKey, call: Call, orInvalidated?: boolean): CacheEntry | undefined {
    const entry = this.entries.peek(requestKey.hash);
    if (entry && entry.state !== 'invalidated') return entry;
    return this.restore(requestKey, call) ?? (orInvalidated ? entry : undefined);
  }

  // The life of a request:

  /** Cached, join or send: the one decision of every caller. `send` must end its flight with `settle`. */
  obtain<D extends Demand<Call>>(
    requestKey: RequestKey,
    demand: D,
    send: (flight: Flight, demand: D) => void,
  ): CacheEntry | Flight {
    const found = this.use(requestKey, demand) ?? this.join(requestKey, demand);
    if (found) return found;
    const flight = new Flight(requestKey, this.tick(), this.clock.now());
    this.missCount++;
    this.flights.add(flight, demand.keepsOverlapped);
    send(flight, demand);
    return flight;
  }

  /** Ends a flight. The response of a detached flight is not cached, which settles every race. */
  settle(flight: Flight, outcome: Outcome, call?: Call): void {
    const { entry, isRecovered } = outcome;
    const { keepTests } = flight;
    flight.outcome = outcome;
    if (entry && keepTests.length) this.listeners.tell((listener) => listener.arrived?.(entry));
    const isCurrent = this.flights.end(flight);
    if (isCurrent && entry && !isRecovered && keepTests.every((keeps) => keeps(entry)))
      this.add(entry, call);
    this.listeners.tell((listener) => listener.settled?.(flight, outcome));
    flight.notify();
  }

  /** Lets a flight go on only for the callers who wait for it. Nobody joins it, and it is not cached. */
  detach(flight: Flight): void {
    this.flights.detach(flight);
  }

  setHeld(flight: Flight, isHeld: boolean): void {
    if (flight.isHeld === isHeld) return;
    flight.isHeld = isHeld;
    this.listeners.tell((listener) => listener.held?.(flight));
  }

  /** The server has said that what a flight requested is gone, or not for this user. */
  refuse(flight: Flight, call: Call): void {
    const { requestKey } = flight;
    const entry = this.entries.peek(requestKey.hash);
    // A response that was cached after this flight was detached is newer than the refusal.
    if (entry?.state === 'cached' && !this.flights.all.has(flight)) return;
    this.entries.drop(entry);
    this.listeners.tell((listener) => listener.refused?.(requestKey, call));
  }

  // Changing entries:

  put(requestKey: RequestKey, call: Call, response: Response): void {
    const flight = this.flights.newest(requestKey);
    if (flight) this.detach(flight);
    const entry = createEntry(requestKey, response, { sequence: this.tick() }, this.clock.now());
    this.add(entry, call, true);
  }

  /** Keeps an entry from later callers, because a request for a newer response is about to be sent. */
  markStale(requestKey: RequestKey, call: Call): void {
    const entry = this.newest(requestKey, call);
    if (entry && entry.state !== 'stale') this.keep(entry, 'stale');
  }

  /** Gives an entry other data. Its age and its state stay, and earlier callers keep the old data. */
  edit(entry: CacheEntry, data: unknown): void {
    entry.response = { ...entry.response, data };
    entry.promises = noPromises();
    entry.recordIndex = undefined;
  }

  /** Tells of an `edit`. Call it after the invalidations of the same write, which remove the persisted copy. */
  announceEdit(entry: CacheEntry): void {
    const isInUse = entry.state === 'cached' || entry.state === 'restored';
    if (isInUse && this.entries.peek(entry.key) === entry)
      this.listeners.tell((listener) => listener.edited?.(entry));
  }

  announceRestorable(): void {
    this.listeners.tell((listener) => listener.restorable?.());
  }

  // Removing entries:

  invalidate(invalidation: Invalidation): void {
    const { listeners } = this;
    const matched = isByPredicate(invalidation) ? new Set<string>() : undefined;
    const matchesOwnUrl = matcherFor(invalidation, matched);
    const matches = isByAddress(invalidation) ? this.withAliases(matchesOwnUrl) : matchesOwnUrl;
    const keepsEntry = keepTestFor(invalidation);
    const isStillOfUse = listeners.all.some(({ usesInvalidated }) => usesInvalidated);
    this.entries.forEach((entry) => {
      if (entry.state === 'invalidated' || !matches(entry.requestKey) || keepsEntry?.(entry))
        return;
      if (isStillOfUse && !entry.requestKey.isShared) this.keep(entry, 'invalidated');
      else this.entries.drop(entry);
    });
    this.flights.all.forEach((flight) => {
      if (!matches(flight.requestKey)) return;
      if (keepsEntry && !flight.requestKey.isShared) flight.keepTests.push(keepsEntry);
      else this.detach(flight);
    });
    listeners.tell((listener) => listener.invalidated?.({ invalidation, matches, keepsEntry }));
    if (matched) listeners.tell((listener) => listener.matched?.(matched, invalidation));
  }

  clear(): void {
    this.drop(() => true);
    this.listeners.tell((listener) => listener.cleared?.());
  }

  /** Removes the entries and detaches the flights that match. No listener is told. */
  drop(matches: (requestKey: RequestKey) => unknown): void {
    this.entries.dropWhere(({ requestKey }) => matches(requestKey));
    this.flights.all.forEach((flight) => matches(flight.requestKey) && this.detach(flight));
  }

  /** Removes one entry, unless a newer entry has replaced it. No listener is told. */
  evict(entry: CacheEntry): void {
    this.entries.drop(entry);
  }

  private ifAcceptable(
    found: CacheEntry | undefined,
    requestKey: RequestKey,
    { ttl, after, call }: Demand<Call>,
  ): CacheEntry | undefined {
    if (found?.state === 'cached')
      return found.sequence > after && this.clock.isFresh(found, ttl) ? found : undefined;
    // A reload must bring new data at some point, so a `ttl` without end accepts no persisted response.
    if (!call || ttl === Infinity || after >= BEFORE_THIS_PAGE) return undefined;
    const entry = found ?? this.restore(requestKey, call);
    return entry?.state === 'restored' && this.clock.isFresh(entry, ttl) ? entry : undefined;
  }

  /** Widens a test to the requests that it matches by their URL before or after the interceptors. */
  private withAliases(matches: Matches): Matches {
    const addresses = new Set<string>();
    const visit = ({ aliases, requestKey }: CacheEntry | Flight): unknown =>
      aliases?.some(matches) && addresses.add(requestKey.address);
    this.entries.forEach(visit);
    this.flights.all.forEach(visit);
    return addresses.size ? (target) => addresses.has(target.address) || matches(target) : matches;
  }

  private join(requestKey: RequestKey, { after, mayJoin }: Demand<Call>): Flight | undefined {
    const flight = this.flights.newest(requestKey);
    if (!flight?.isJoinable || flight.sequence <= after || (mayJoin && !mayJoin(flight)))
      return undefined;
    this.hitCount++;
    flight.origin.callers++;
    return flight;
  }

  private restore(requestKey: RequestKey, call: Call): CacheEntry | undefined {
    for (const listener of this.listeners.all) {
      const found = listener.restore?.(requestKey, call);
      if (!found) continue;
      const { response, arrivedAt, isStale } = found;
      const entry = createEntry(requestKey, response, { sequence: BEFORE_THIS_PAGE }, arrivedAt);
      this.keep(entry, isStale ? 'stale' : 'restored');
      return entry;
    }
    return undefined;
  }

  private add(entry: CacheEntry, call: Call | undefined, isPut = false): void {
    this.keep(entry, 'cached');
    for (const state of EVICTION_ORDER) this.entries.shrinkTo(this.maxSize, state, entry);
    if (call) this.listeners.tell((listener) => listener.cached?.(entry, call, isPut));
  }

  /** Each state has the whole capacity, so that a stale entry never pushes out a valid one. */
  private keep(entry: CacheEntry, state: EntryState): void {
    entry.state = state;
    entry.cachedAt ??= this.tick();
    this.entries.keep(this.entries.add(entry), state);
  }
}
