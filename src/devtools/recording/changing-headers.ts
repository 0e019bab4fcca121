import type { SentRequest } from '../../http-tap/backend';
import { hashOf } from './hash';

const VALUES_NEEDED = 3;
/** A server may fail to rotate its token now and then, as with an error. */
const VALUES_FOR_EACH_REUSE = 10;
const MOST_NAMES = 50;
const MOST_VALUES = 200;

/** The first always says who the user is, and the library itself adds the second. */
const NEVER_IGNORED = /authorization$|^cache-control$/i;

interface Tally {
  /** By the hash of each recent value, whether a request that had it has ended. */
  readonly values: Map<string, boolean>;
  newValues: number;
  reuses: number;
}

/**
 * Finds the headers that are new on every request. Requests in flight together may share a value,
 * since a rotating token changes only with a response.
 */
export class ChangingHeaders {
  private byName = new Map<string, Tally>();

  names(): string[] {
    return Array.from(this.byName)
      .filter(
        ([, { newValues, reuses }]) =>
          newValues >= Math.max(VALUES_NEEDED, reuses * VALUES_FOR_EACH_REUSE),
      )
      .map(([name]) => name);
  }

  clear(): void {
    this.byName.clear();
  }

  /** Returns a function to call when the request has ended. */
  noteSent({ headers = {} }: SentRequest): () => void {
    const enders = Object.keys(headers)
      .filter((name) => !NEVER_IGNORED.test(name))
      .map((name) => this.noteValue(name, hashOf(String(headers[name]))));
    return () => enders.forEach((end) => end?.());
  }

  private noteValue(name: string, value: string): (() => void) | undefined {
    const { byName } = this;
    if (!byName.has(name) && byName.size < MOST_NAMES)
      byName.set(name, { values: new Map(), newValues: 0, reuses: 0 });
    const tally = byName.get(name);
    if (!tally) return undefined;
    const { values } = tally;
    if (values.get(value)) tally.reuses++;
    if (!values.has(value)) {
      tally.newValues++;
      values.set(value, false);
      if (values.size > MOST_VALUES) values.delete(values.keys().next().value!);
    }
    return () => values.has(value) && values.set(value, true);
  }
}
