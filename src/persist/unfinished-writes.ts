// A page that is left during a write never hears of its end, though the server may yet apply it.
import type { IPromise } from 'angular';
import type { Internals } from '../internals';
import { invalidationsIn, type Message, messageOf } from './messages';

/** How long the server is given to apply such a write, in ms. */
const GRACE_PERIOD = 5000;

/** Knows this page's writes in flight, and finishes those of a page that was left. */
export class UnfinishedWrites {
  private adopted = new Map<IPromise<unknown>, () => void>();

  constructor(
    private internals: Internals,
    private apply: (message: unknown) => void,
  ) {}

  /** Adds to `earlier` what this page would tell other tabs at the end of its writes, each message once. */
  list(earlier: Message[]): Message[] {
    const { pendingWrites, share, utils } = this.internals;
    const messages = new Map<string, Message>();
    const add = (message?: Message): unknown =>
      message && messages.set(JSON.stringify(message), message);
    earlier.forEach(add);
    pendingWrites.invalidations().forEach((each) => add(messageOf(each, utils.addressOf)));
    if (share.isOn)
      share.writes.forEach(({ address }) => add({ type: 'writing', urls: [address] }));
    const list: Message[] = [];
    messages.forEach((message) => list.push(message));
    return list;
  }

  /** Treats another page's writes as in flight for a while, and then as ended. */
  adopt(messages: unknown[]): void {
    if (messages.length === 0) return;
    const { pendingWrites, runtime } = this.internals;
    const stops = messages.map((message) => pendingWrites.begin(invalidationsIn(message)));
    const endWrites = (): void => stops.forEach((stop) => stop());
    const timer = runtime.get('$timeout')(() => {
      this.adopted.delete(timer);
      endWrites();
      messages.forEach(this.apply);
    }, GRACE_PERIOD);
    this.adopted.set(timer, endWrites);
  }

  stop(): void {
    this.adopted.forEach((endWrites, timer) => {
      endWrites();
      this.internals.runtime.get('$timeout').cancel(timer);
    });
    this.adopted.clear();
  }
}
