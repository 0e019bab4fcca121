import type { Invalidation } from '../cache/invalidation';
import type { Internals } from '../internals';
import { keysOf } from '../util/sets';
import { noop } from '../util/values';
import {
  invalidationsIn,
  isClear,
  type Message,
  messageOf,
  sweptKeyIn,
  unfinishedWritesIn,
  writeIn,
} from './messages';
import type { PersistedStore } from './persisted-store';
import { UnfinishedWrites } from './unfinished-writes';

interface Connection {
  channel: BroadcastChannel;
  /** For each call that has joined, what hears of another tab's `clear()`. */
  members: Set<() => void>;
}

/** Passes one injector's invalidations and `clear()` to the app's other tabs, and obeys theirs. */
export class Tabs {
  /** What the cache is doing now was requested by another tab, and must not go back there. */
  isReceiving = false;
  readonly unfinished: UnfinishedWrites;
  /** One channel for each name, as a second would hear the first. */
  private connections = new Map<string, Connection>();
  /** For a predicate, the addresses that it has matched and that have not been sent. */
  private unsent = new WeakMap<Invalidation, Set<string>>();
  private stores = new Set<PersistedStore>();
  private stopListening = noop;

  constructor(private internals: Internals) {
    this.unfinished = new UnfinishedWrites(internals, (message) => this.apply(message));
  }

  /** Returns a function that leaves. It throws where the browser forbids the channel. */
  join(name: string, onClear: () => void): () => void {
    const { connections } = this;
    const connection = connections.get(name) ?? this.connect(name);
    if (!connection) return noop;
    connection.members.add(onClear);
    return () => {
      connection.members.delete(onClear);
      if (connection.members.size > 0) return;
      connection.channel.close();
      connections.delete(name);
      if (connections.size === 0) this.stopListening();
    };
  }

  /** Lets a store hear which keys other tabs have swept. Returns a function that stops that. */
  addStore(store: PersistedStore): () => void {
    this.stores.add(store);
    return () => this.stores.delete(store);
  }

  /** Returns a function that sends what a predicate has matched since, as in a slow storage. */
  followUp(invalidation: Invalidation): () => void {
    return () => this.sendMatched(invalidation);
  }

  /** For a page that is being left. A tab on the first release understands all but the last message. */
  sendUnfinished(writes: Message[]): void {
    writes.forEach((message) => this.send(message));
    this.send({ type: 'left', writes });
  }

  private connect(name: string): Connection | undefined {
    const { BroadcastChannel } = this.internals.runtime.get('$window') as unknown as typeof window;
    if (!BroadcastChannel) return undefined;
    const connection: Connection = { channel: new BroadcastChannel(name), members: new Set() };
    connection.channel.onmessage = ({ data }) => this.receive(connection, data);
    if (this.connections.size === 0) this.listen();
    this.connections.set(name, connection);
    return connection;
  }

  private listen(): void {
    const stopHearingWrites = this.internals.pendingWrites.listeners.add({
      wrote: (urls) => this.send({ type: 'writing', urls }),
    });
    const stopHearingCache = this.internals.getCache().listen({
      invalidated: ({ invalidation }) => this.sendInvalidation(invalidation),
      matched: (addresses, invalidation) => {
        this.unsent.set(invalidation, addresses);
        this.sendMatched(invalidation);
      },
      cleared: () => this.send({ type: 'clear' }),
    });
    this.stopListening = () => {
      stopHearingWrites();
      stopHearingCache();
    };
  }

  private sendMatched(invalidation: Invalidation): void {
    const addresses = this.unsent.get(invalidation);
    if (!addresses?.size) return;
    const urls = keysOf(addresses);
    addresses.clear();
    this.sendInvalidation({ ...invalidation, addresses: urls });
  }

  private sendInvalidation(invalidation: Invalidation): void {
    if (!invalidation.isLocal) this.send(messageOf(invalidation, this.internals.utils.addressOf));
  }

  send(message: Message | undefined): void {
    if (message && !this.isReceiving)
      this.connections.forEach(({ channel }) => channel.postMessage(message));
  }

  private receive({ members }: Connection, message: unknown): void {
    this.apply(message, members);
    this.unfinished.adopt(unfinishedWritesIn(message));
    const sweptKey = sweptKeyIn(message);
    if (!sweptKey) return;
    this.stores.forEach((store) => {
      const head = store.forget(sweptKey);
      if (head) this.apply({ type: 'exactly', urls: [head.address] });
    });
  }

  private apply(message: unknown, members?: Connection['members']): void {
    const cache = this.internals.getCache();
    const written = writeIn(message);
    this.isReceiving = true;
    try {
      if (members && isClear(message)) {
        cache.clear();
        members.forEach((onClear) => onClear());
      }
      if (written) this.internals.pendingWrites.announceWrite(written);
      invalidationsIn(message).forEach((invalidation) =>
        cache.invalidate({ ...invalidation, causedBy: 'another tab' }),
      );
    } finally {
      this.isReceiving = false;
    }
  }
}
