import { describe } from '../util/args';
import { type Dictionary, isPlainObject, propertyOf } from '../util/values';
import { ownField } from './fields';
import type { Fail } from './json';
import { refusal } from './refusal';
import type { Store } from './store';
import type { MockStorage } from './types';

/** docs/mock-crud.md describes the format. Every later release must go on reading this one. */
const FORMAT_VERSION = 1;

export interface Storable {
  toStored(): Dictionary;
}

/** The two ways in which a state comes to be. */
export interface StateSource<State> {
  initial(): State;
  fromStored(stored: Dictionary, fail: Fail): State;
}

function unreadable(problem: string): never {
  throw new Error(problem);
}

function messageOf(error: unknown): string {
  return String(propertyOf(error, 'message') || error);
}

/**
 * Keeps a state in one entry of a Web Storage, so that a write is stored whole or not at all. The
 * entry is looked at before every use, since `storage` events come late, and parsed only if changed.
 */
export class WebStore<State extends Storable> implements Store<State> {
  private state: State;
  /** The entry as it was last seen: `null` if there was none, `undefined` if the storage threw. */
  private entry: string | null | undefined = null;
  /** While this is false the state lives in memory alone, and the entry is left as it is. */
  private isReadable = true;

  constructor(
    private storage: MockStorage,
    private key: string,
    private source: StateSource<State>,
    private warn: (problem: string) => void,
  ) {
    this.state = source.initial();
    this.read();
  }

  read(): State {
    let entry: string | null | undefined;
    try {
      entry = this.storage.getItem(this.key) ?? null;
      if (entry !== this.entry) {
        this.state = this.parse(entry);
        this.isReadable = true;
      }
    } catch (error) {
      if (entry !== this.entry) this.reportUnreadable(error);
      this.isReadable = false;
    }
    this.entry = entry;
    return this.state;
  }

  write<Result>(edit: (state: State) => Result): Result {
    const result = edit(this.read());
    if (this.isReadable) this.save();
    return result;
  }

  reset(): void {
    this.state = this.source.initial();
    try {
      this.storage.removeItem(this.key);
      this.entry = null;
      this.isReadable = true;
    } catch (error) {
      this.warn(`cannot remove "${this.key}" from the storage: ${messageOf(error)}`);
    }
  }

  private parse(entry: string | null): State {
    if (entry === null) return this.source.initial();
    const stored: unknown = JSON.parse(entry);
    const version = ownField(stored, 'version');
    if (version !== FORMAT_VERSION) {
      unreadable(`its version must be ${FORMAT_VERSION}, got ${describe(version)}`);
    }
    const data = ownField(stored, 'data');
    if (!isPlainObject(data)) unreadable(`data must be a plain object, got ${describe(data)}`);
    return this.source.fromStored(data, unreadable);
  }

  private save(): void {
    try {
      const entry = JSON.stringify({ version: FORMAT_VERSION, data: this.state.toStored() });
      this.storage.setItem(this.key, entry);
      this.entry = entry;
    } catch (error) {
      this.state = this.parse(this.entry ?? null);
      throw refusal(507, `the storage is full, so nothing was changed: ${messageOf(error)}`);
    }
  }

  private reportUnreadable(error: unknown): void {
    this.warn(
      `cannot read "${this.key}" from the storage: ${messageOf(error)}. ` +
        'It is left as it is, and changes stay in memory until reset() is called',
    );
  }
}
