import { keysOf } from '../util/sets';
import { hasMethod, isThenable, noop } from '../util/values';
import type { AsyncStorage, PersistStorage, SyncStorage } from './types';

/** A text to write, or none to remove the key. */
interface Change {
  text?: string;
  done(isDone: boolean): void;
}

export function isAsync(storage: PersistStorage): storage is AsyncStorage {
  try {
    return hasMethod(storage, 'keys');
  } catch {
    return false;
  }
}

function listKeys(storage: SyncStorage): string[] {
  const keys: string[] = [];
  for (let index = 0; index < storage.length; index++) keys.push(storage.key(index)!);
  return keys;
}

/**
 * Either kind of storage, behind callbacks: a Web Storage must respond within the call, and no
 * promise can. It reports each failure, and keeps the changes of one key in order.
 */
export class StorageAdapter {
  readonly isSync: boolean;
  /** Hears that a key which was to be removed has lost its old value. */
  onRemoved: (key: string) => void = noop;
  /** For each key with a change in flight, the one that is to follow. */
  private changing = new Map<string, Change | undefined>();
  /** The keys that were to be removed, and may still have their old value. */
  private unremoved = new Set<string>();

  constructor(
    private storage: PersistStorage,
    private report: (error: unknown) => void,
  ) {
    this.isSync = !isAsync(storage);
  }

  get isRemoving(): boolean {
    return this.unremoved.size > 0;
  }

  list(done: (keys: string[]) => void, failed: () => void): void {
    const { storage } = this;
    const list = (): unknown => (isAsync(storage) ? storage.keys() : listKeys(storage));
    this.attempt(list, done, failed);
  }

  read(key: string, done: (value: unknown) => void, failed = noop): void {
    this.attempt(() => this.storage.getItem(key), done, failed);
  }

  /** `done` is not called if a later change of the key takes its place. */
  write(key: string, text: string, done: Change['done']): void {
    this.change(key, { text, done });
  }

  remove(key: string): void {
    this.unremoved.add(key);
    this.change(key, { done: noop });
  }

  /** Whether the storage may hold something else for this key than it was last told to. */
  isBehind(key: string): boolean {
    return this.changing.has(key) || this.unremoved.has(key);
  }

  /** Tries again what could not be removed. */
  catchUp(): void {
    keysOf(this.unremoved)
      .filter((key) => !this.changing.has(key))
      .forEach((key) => this.remove(key));
  }

  private change(key: string, change: Change): void {
    const { changing, storage } = this;
    const { text } = change;
    if (changing.has(key)) {
      changing.set(key, change);
      return;
    }
    const end = (isDone: boolean): void => {
      const next = changing.get(key);
      changing.delete(key);
      if (next) return this.change(key, next);
      if (isDone && this.unremoved.delete(key)) this.onRemoved(key);
      change.done(isDone);
    };
    changing.set(key, undefined);
    this.attempt(
      () => (text === undefined ? storage.removeItem(key) : storage.setItem(key, text)),
      () => end(true),
      () => end(false),
    );
  }

  private attempt<T>(use: () => unknown, done: (result: T) => void, failed: () => void): void {
    const fail = (error: unknown): void => {
      this.report(error);
      failed();
    };
    let result: unknown;
    try {
      result = use();
    } catch (error) {
      return fail(error);
    }
    if (isThenable(result)) (result as PromiseLike<T>).then(done, fail);
    else done(result as T);
  }
}
