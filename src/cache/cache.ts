import type { Clock } from '../util/clock';
import { keysOf } from '../util/sets';
import { Store } from '../util/store';
import {
  type CacheEntry,
  createEntry,
  type EntryState,
  noPromises,
  type Response,
} from './cache-entry';
import type { CacheListener } from './cache-listener';
import type { Call } from '../http-once/call';
import { CurrentUser } from './current-user';
import { Flight, type Outcome } from './flight';
import {
  type Invalidation,
  isByAddress,
  isByPredicate,
  matcherFor,
  type Matches,
  sparingTestOf,
  type Target,
} from './invalidation';
import type { RequestKey } from './request-key';

/** Which responses will do for one caller. */
export interface Demand {
  readonly ttl: number;
  /** Only one that was requested after this, by `Cache.tick`. */
  readonly after: number;
  /** With it, a persisted one too. */
  readonly call?: Call;
  /** If it sends, the response of the request that is already in flight may still be cached. */
  readonly keepsOverlapped?: boolean;
  /** A further condition for a request in flight. */
  mayJoin?(flight: Flight): boolean;
}

/** Comes before every `tick`, so that any request of this page is newer. */
export const BEFORE_THIS_PAGE = -1;

/** An `after` that any response meets. A small integer, as an infinite one would be allocated. */
export const ANY_TIME = BEFORE_THIS_PAGE - 1;

/** The order in which entries go when the cache is beyond its `maxSize`. */
const EVICTION_ORDER: EntryState[] = ['invalidated', 'stale', 'cached'];

/** The responses and the requests in flight of one injector. */
export class Cache {
  readonly user = new CurrentUser();
  /** For each write in flight, what it will invalidate. */
  readonly expected = new Set<Invalidation[]>();
  /** The flights of live queries with a `load`, whose requests must reach the server. */
  readonly loads = new Set<Flight>();
  /** The addresses whose last response was restored, so that its headers are not known. */
  readonly restoredAddresses = new Set<string>();
  /** Whether an invalidated entry is kept, which only live queries have a use for. */
  keepsInvalidated = false;
  private hitCount = 0;
  private missCount = 0;
  private tickCount = 0;
  private entries: Store<CacheEntry>;
  /** The requests whose responses may be cached. */
  private flights = new Set<Flight>();
  /** By hash, the newest of those requests, which a new caller would join. */
  private newestFlights = new Map<string, Flight>();
  private listeners: CacheListener[] = [];

  constructor(
    readonly clock: Clock,
    readonly capacity: number,
    private maxSize: number,
  ) {
    this.entries = new Store(clock, capacity);
  }

  get hits(): number {
    return this.hitCount;
  }

  get misses(): number {
    return this.missCount;
  }

  sizeOf(state: EntryState): number {
    return this.entries.sizeOf(state);
  }

  forEach(visit: (entry: CacheEntry) => unknown): void {
    this.entries.forEach(visit);
  }

  /** Returns a function that stops it. */
  listen(listener: CacheListener): () => void {
    this.listeners = this.listeners.concat(listener);
    return () => (this.listeners = this.listeners.filter((each) => each !== listener));
  }

  /** A number that orders requests, invalidations and writes, which the real clock cannot do. */
  tick(): number {
    return ++this.tickCount;
  }

  /** When the newest `load` in flight began. A late request of it looks like any of the app's. */
  loadingSince(): number {
    let newest = ANY_TIME;
    this.loads.forEach(({ sequence }) => (newest = Math.max(newest, sequence)));
    return newest;
  }

  /** Cached, join or send: the one decision of every caller. `send` ends its flight with `settle`. */
  obtain<D extends Demand>(
    requestKey: RequestKey,
    demand: D,
    send: (flight: Flight, demand: D) => void,
  ): CacheEntry | Flight {
    const found = this.use(requestKey, demand) ?? this.join(requestKey, demand);
    if (found) return found;
    const flight = new Flight(requestKey, this.tick(), this.clock.now());
    this.missCount++;
    if (demand.keepsOverlapped) flight.overlapped = this.newestFlights.get(requestKey.hash);
    else this.detachNewest(requestKey);
    this.flights.add(flight);
    this.newestFlights.set(requestKey.hash, flight);
    send(flight, demand);
    return flight;
  }

  /** Whether `obtain` would send a request. */
  wouldSend(requestKey: RequestKey, demand: Demand): boolean {
    return !this.peek(requestKey, demand) && !this.joinable(requestKey, demand);
  }

  /** The entry that will do, if there is one. */
  peek(requestKey: RequestKey, demand: Demand): CacheEntry | undefined {
    return this.ifAcceptable(this.entries.peek(requestKey.hash), requestKey, demand);
  }

  /** As `peek`, and counts as a hit and a use. */
  use(requestKey: RequestKey, demand: Demand): CacheEntry | undefined {
    const entry = this.ifAcceptable(this.entries.get(requestKey.hash), requestKey, demand);
    if (entry) this.hitCount++;
    return entry;
  }

  /** The newest entry, however old, and even if it is being replaced. */
  newest(requestKey: RequestKey, call: Call): CacheEntry | undefined {
    const entry = this.entries.peek(requestKey.hash);
    return entry && entry.state !== 'invalidated' ? entry : this.restore(requestKey, call);
  }

  invalidated({ hash }: RequestKey): CacheEntry | undefined {
    const entry = this.entries.peek(hash);
    return entry?.state === 'invalidated' ? entry : undefined;
  }

  /** Keeps the entry from the callers who come next, since a newer one is wanted. */
  markStale(requestKey: RequestKey, call: Call): void {
    const entry = this.newest(requestKey, call);
    if (entry && entry.state !== 'stale') this.keep(entry, 'stale');
  }

  put(requestKey: RequestKey, call: Call, response: Response): void {
    this.detachNewest(requestKey);
    this.add(
      createEntry(requestKey, response, { sequence: this.tick() }, this.clock.now()),
      call,
      true,
    );
  }

  /** Ends a flight. A detached flight is not cached, which settles every race. */
  settle(flight: Flight, outcome: Outcome, call?: Call): void {
    const { entry, isRecovered } = outcome;
    flight.outcome = outcome;
    for (let older = flight.overlapped; older; older = older.overlapped) this.detach(older);
    flight.overlapped = undefined;
    if (
      this.detach(flight) &&
      entry &&
      !isRecovered &&
      flight.checks.every((passes) => passes(entry))
    )
      this.add(entry, call);
    this.tell((listener) => listener.settled?.(flight, outcome));
    flight.notify();
  }

  /** Lets a flight go on only for those who wait for it. Returns whether it could still be cached. */
  detach(flight: Flight): boolean {
    const { hash } = flight.requestKey;
    if (this.newestFlights.get(hash) === flight) this.newestFlights.delete(hash);
    return this.flights.delete(flight);
  }

  setHeld(flight: Flight, isHeld: boolean): void {
    if (flight.isHeld === isHeld) return;
    flight.isHeld = isHeld;
    this.tell((listener) => listener.held?.(flight));
  }

  /** The server has said that what a flight requested is gone, or not for this user. */
  refuse(flight: Flight, call: Call): void {
    const { requestKey } = flight;
    const entry = this.entries.peek(requestKey.hash);
    // A response that came while this request was no longer current is newer than its refusal.
    if (entry?.state === 'cached' && !this.flights.has(flight)) return;
    this.entries.drop(entry);
    this.tell((listener) => listener.refused?.(requestKey, call));
  }

  invalidate(invalidation: Invalidation): void {
    const matched = isByPredicate(invalidation) ? new Set<string>() : undefined;
    const byKey = matcherFor(invalidation, matched);
    const matches = isByAddress(invalidation) ? this.withAliases(byKey) : byKey;
    const isSpared = sparingTestOf(invalidation);
    this.entries.forEach((entry) => {
      if (entry.state === 'invalidated' || !matches(entry.requestKey) || isSpared?.(entry)) return;
      if (this.keepsInvalidated && !entry.requestKey.isShared) this.keep(entry, 'invalidated');
      else this.entries.drop(entry);
    });
    this.flights.forEach((flight) => {
      if (!matches(flight.requestKey)) return;
      if (isSpared && !flight.requestKey.isShared) flight.checks.push(isSpared);
      else this.detach(flight);
    });
    this.tell((listener) => listener.invalidated?.(matches, invalidation, isSpared));
    if (matched) this.tell((listener) => listener.matched?.(matched, invalidation));
  }

  /** Gives an entry other data. It keeps its age and its state, and callers keep what they have. */
  edit(entry: CacheEntry, data: unknown): void {
    entry.response = { ...entry.response, data };
    entry.promises = noPromises();
  }

  /** Call it after the invalidations that go with an edit, as those remove the persisted copy. */
  announceEdit(entry: CacheEntry): void {
    const isInUse = entry.state === 'cached' || entry.state === 'restored';
    if (isInUse && this.entries.peek(entry.key) === entry)
      this.tell((listener) => listener.edited?.(entry));
  }

  /** Notes what a write in flight will invalidate. Returns a function to call when it has ended. */
  expect(invalidations: Invalidation[]): () => void {
    this.expected.add(invalidations);
    for (const invalidation of invalidations)
      this.tell((listener) => listener.expecting?.(matcherFor(invalidation), invalidation));
    return () => void this.expected.delete(invalidations);
  }

  /** Whether a write in flight will invalidate this. */
  isExpected(target: Target): boolean {
    return keysOf(this.expected).some((invalidations) =>
      invalidations.some((invalidation) => matcherFor(invalidation)(target)),
    );
  }

  clear(): void {
    this.drop(() => true);
    this.tell((listener) => listener.cleared?.());
  }

  announceWrite(addresses: string[]): void {
    this.tell((listener) => listener.wrote?.(addresses));
  }

  announceRestorable(): void {
    this.tell((listener) => listener.restorable?.());
  }

  /** Removes entries and detaches flights, and tells no listener. */
  drop(matches: (requestKey: RequestKey) => unknown): void {
    this.entries.dropWhere(({ requestKey }) => matches(requestKey));
    this.flights.forEach((flight) => matches(flight.requestKey) && this.detach(flight));
  }

  /** Removes one entry, unless a newer one has replaced it, and tells no listener. */
  evict(entry: CacheEntry): void {
    this.entries.drop(entry);
  }

  private detachNewest({ hash }: RequestKey): void {
    const flight = this.newestFlights.get(hash);
    if (flight) this.detach(flight);
  }

  private ifAcceptable(
    found: CacheEntry | undefined,
    requestKey: RequestKey,
    { ttl, after, call }: Demand,
  ): CacheEntry | undefined {
    if (found?.state === 'cached')
      return found.sequence > after && this.clock.isFresh(found, ttl) ? found : undefined;
    // A reload must not look frozen, so no restored entry is good for ever.
    if (!call || ttl === Infinity || after >= BEFORE_THIS_PAGE) return undefined;
    const entry = found ?? this.restore(requestKey, call);
    return entry?.state === 'restored' && this.clock.isFresh(entry, ttl) ? entry : undefined;
  }

  /** Widens a test to the requests that it fits by another of their URLs. */
  private withAliases(matches: Matches): Matches {
    const addresses = new Set<string>();
    const visit = ({ aliases, requestKey }: CacheEntry | Flight): unknown =>
      aliases?.some(matches) && addresses.add(requestKey.address);
    this.entries.forEach(visit);
    this.flights.forEach(visit);
    return addresses.size ? (target) => addresses.has(target.address) || matches(target) : matches;
  }

  private joinable({ hash }: RequestKey, { after, mayJoin }: Demand): Flight | undefined {
    const flight = this.newestFlights.get(hash);
    // One that is held or overdue may never end.
    if (!flight || flight.isHeld || flight.isOverdue || flight.isAborted) return undefined;
    // Its response may turn out to be invalid.
    if (flight.checks.length) return undefined;
    return flight.sequence > after && (!mayJoin || mayJoin(flight)) ? flight : undefined;
  }

  private join(requestKey: RequestKey, demand: Demand): Flight | undefined {
    const flight = this.joinable(requestKey, demand);
    if (!flight) return undefined;
    this.hitCount++;
    flight.origin.callers++;
    return flight;
  }

  private restore(requestKey: RequestKey, call: Call): CacheEntry | undefined {
    for (const listener of this.listeners) {
      const found = listener.restore?.(requestKey, call);
      if (!found) continue;
      const { response, arrivedAt, isStale } = found;
      const entry = createEntry(requestKey, response, { sequence: BEFORE_THIS_PAGE }, arrivedAt);
      this.restoredAddresses.add(requestKey.address);
      this.keep(entry, isStale ? 'stale' : 'restored');
      return entry;
    }
    return undefined;
  }

  private add(entry: CacheEntry, call: Call | undefined, isPut = false): void {
    this.keep(entry, 'cached');
    for (const state of EVICTION_ORDER) this.entries.shrinkTo(this.maxSize, state, entry);
    if (call) this.tell((listener) => listener.cached?.(entry, call, isPut));
  }

  /** Each state has the whole capacity, so that no stale entry pushes out a good one. */
  private keep(entry: CacheEntry, state: EntryState): void {
    entry.state = state;
    entry.cachedAt ??= this.tick();
    this.entries.keep(this.entries.add(entry), state);
  }

  private tell(event: (listener: CacheListener) => void): void {
    this.listeners.forEach(event);
  }
}
