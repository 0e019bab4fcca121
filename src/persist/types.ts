import type { IPromise } from 'angular';
import type { UrlMatch } from '../index';

/** `localStorage` or `sessionStorage`. */
export type SyncStorage = {
  readonly length: number;
  key(index: number): string | null;
  getItem(key: string): string | null;
  setItem(key: string, value: string): void;
  removeItem(key: string): void;
};

/** A store shaped like localForage. */
export type AsyncStorage = {
  keys(): PromiseLike<string[]>;
  getItem(key: string): PromiseLike<unknown>;
  setItem(key: string, value: string): PromiseLike<unknown>;
  removeItem(key: string): PromiseLike<unknown>;
};

/** Where responses are kept. */
export type PersistStorage = SyncStorage | AsyncStorage;

/** The options of `$httpPersist`. */
export interface PersistOptions {
  /**
   * Without one, tabs are kept in step and nothing is persisted. Give a function where the mere
   * mention of `localStorage` may throw.
   */
  storage?: PersistStorage | null | (() => PersistStorage | null);
  /** The URLs to store. Required with `storage`. */
  match?: UrlMatch | readonly UrlMatch[];
  /** Those responses are the same for every user. Without it, `storage` needs a `varyBy`. */
  shared?: boolean;
  /** Starts every storage key and names the channel. Default `'qUtils'`. */
  name?: string;
  /** The app's own. Responses stored under another are removed. */
  version?: string | number;
  /** In ms. Default 24 hours. */
  maxAge?: number;
  /** In characters. Default 2,000,000. */
  maxSize?: number;
  /** The only response headers that are persisted. Default `X-Total-Count` and `Link`. */
  headers?: readonly string[];
  /** Hears of a full, blocked or broken storage. By default the first goes to `$log.warn`. */
  onError?(error: unknown): void;
  /** Hears that another tab has called `clear()`, so that the user may have changed. */
  onClear?(): void;
}

/** What a call of `$httpPersist` has started. */
export interface Persistence {
  /** Fulfils when the storage has been read, or has failed to be. */
  readonly ready: IPromise<void>;
  /** Ends storing, restoring and messages. What is persisted stays. */
  stop(): void;
}

/** Keeps `$httpOnce`'s responses across reloads, and the app's tabs in step. Call it in a run block. */
export type HttpPersist = (options?: PersistOptions) => Persistence;
