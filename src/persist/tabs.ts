import type { Cache } from '../http-once/cache';
import type { Invalidation } from '../http-once/invalidation';
import { keysOf } from '../util/sets';
import { noop } from '../util/values';
import type { Runtime } from '../work/runtime';
import { invalidationsIn, isClear, type Message, messageOf } from './messages';

interface Line {
  channel: BroadcastChannel;
  /** For each call that has joined, what hears of another tab's `clear()`. */
  members: Set<() => void>;
}

/** Passes one injector's invalidations and `clear()` to the app's other tabs, and obeys theirs. */
export class Tabs {
  /** What the cache is doing now was asked for by another tab, and must not go back there. */
  isObeying = false;
  /** One channel for each name, as a second would hear the first. */
  private lines = new Map<string, Line>();
  /** For a predicate, the addresses that it has matched and that have not been sent. */
  private unsent = new WeakMap<Invalidation, Set<string>>();
  private stopListening = noop;

  constructor(
    private runtime: Runtime,
    private cache: Cache,
  ) {}

  /** Returns a function that leaves. It throws where the browser forbids the channel. */
  join(name: string, onClear: () => void): () => void {
    const { lines } = this;
    const line = lines.get(name) ?? this.connect(name);
    if (!line) return noop;
    line.members.add(onClear);
    return () => {
      line.members.delete(onClear);
      if (line.members.size > 0) return;
      line.channel.close();
      lines.delete(name);
      if (lines.size === 0) this.stopListening();
    };
  }

  /** Gives a function that sends what a predicate has matched since, as in a slow storage. */
  followUp(invalidation: Invalidation): () => void {
    return () => this.sendMatched(invalidation);
  }

  /** For a page that is being left: its writes may well land, but it will not hear of that. */
  sendExpected(): void {
    const { expected, kit } = this.cache;
    expected.forEach((invalidations) =>
      invalidations.forEach((invalidation) => this.send(messageOf(invalidation, kit.addressOf))),
    );
  }

  private connect(name: string): Line | undefined {
    const { BroadcastChannel } = this.runtime.get('$window') as unknown as typeof window;
    if (!BroadcastChannel) return undefined;
    const line: Line = { channel: new BroadcastChannel(name), members: new Set() };
    line.channel.onmessage = ({ data }) => this.obey(line, data);
    if (this.lines.size === 0) this.listen();
    this.lines.set(name, line);
    return line;
  }

  private listen(): void {
    const { cache } = this;
    this.stopListening = cache.listen({
      invalidated: (_matches, invalidation) =>
        this.send(messageOf(invalidation, cache.kit.addressOf)),
      matched: (addresses, invalidation) => {
        this.unsent.set(invalidation, addresses);
        this.sendMatched(invalidation);
      },
      cleared: () => this.send({ type: 'clear' }),
    });
  }

  private sendMatched(invalidation: Invalidation): void {
    const addresses = this.unsent.get(invalidation);
    if (!addresses?.size) return;
    const urls = keysOf(addresses);
    addresses.clear();
    this.send({ type: 'exactly', urls });
  }

  private send(message: Message | undefined): void {
    if (message && !this.isObeying)
      this.lines.forEach(({ channel }) => channel.postMessage(message));
  }

  private obey({ members }: Line, message: unknown): void {
    const { cache } = this;
    this.isObeying = true;
    try {
      if (isClear(message)) {
        cache.clear();
        members.forEach((onClear) => onClear());
      }
      invalidationsIn(message).forEach((invalidation) => cache.invalidate(invalidation));
    } finally {
      this.isObeying = false;
    }
  }
}
