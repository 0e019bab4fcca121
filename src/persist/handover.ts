import { isArray } from '../util/values';
import type { SyncStorage } from './types';

/** A list that a page leaves for the next one. At that moment, only a Web Storage can be written. */
export class Handover {
  constructor(
    /** A function, as the mere mention of a blocked storage throws. */
    private getStorage: () => SyncStorage,
    private key: string,
  ) {}

  /** Returns the list and removes it. One that cannot be read counts as none. */
  take(): unknown[] | undefined {
    try {
      const text = this.getStorage().getItem(this.key);
      if (text === null) return undefined;
      this.getStorage().removeItem(this.key);
      const list: unknown = JSON.parse(text);
      return isArray(list) ? list : [];
    } catch {
      return undefined;
    }
  }

  leave(list: unknown[]): void {
    try {
      this.getStorage().setItem(this.key, JSON.stringify(list));
    } catch {
      // Nobody is left to tell.
    }
  }
}
