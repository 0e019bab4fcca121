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

/** A store whose methods return promises, such as localForage. */
export type AsyncStorage = {
  keys(): PromiseLike<string[]>;
  getItem(key: string): PromiseLike<unknown>;
  setItem(key: string, value: string): PromiseLike<unknown>;
  removeItem(key: string): PromiseLike<unknown>;
};

/** Where persisted responses are kept. */
export type PersistStorage = SyncStorage | AsyncStorage;

/** The options of `$httpPersist`. */
export interface PersistOptions {
  /**
   * Where responses are kept, unencrypted. Without a storage, tabs are kept in step and nothing is
   * persisted. Give a function if the browser may block the storage, as reading `localStorage` then throws.
   * @example
   * $httpPersist({ storage: () => localStorage, match: '/api/persons' });
   */
  storage?: PersistStorage | null | (() => PersistStorage | null);
  /**
   * The URLs whose responses may be written to the device. Required with `storage`.
   * @example
   * $httpPersist({ storage: localStorage, match: ['/api/countries', /\/translations\//] });
   */
  match?: UrlMatch | readonly UrlMatch[];
  /**
   * Says that the matched responses are the same for every user. Without this option, `storage`
   * needs an earlier call of `$httpOnce.varyBy`. Default `false`.
   */
  shared?: boolean;
  /**
   * Starts every storage key, and names the channel between tabs. Give each app on an origin its
   * own name. Default `'qUtils'`.
   */
  name?: string;
  /** Change it when the shape of your data changes: responses of another version are removed. */
  version?: string | number;
  /** Responses that are older than this many ms are removed. Default 24 hours. */
  maxAge?: number;
  /** The most characters to store. Beyond it, the oldest responses are removed. Default 2,000,000. */
  maxSize?: number;
  /** The only response headers that are persisted. Default `X-Total-Count` and `Link`. */
  headers?: readonly string[];
  /**
   * Called when the storage is full, blocked or broken, or a response is larger than `maxSize`.
   * The app goes on. By default the first error goes to `$log.warn`.
   * @example
   * $httpPersist({ storage: localStorage, match: '/api/persons', onError: (error) => $log.error(error) });
   */
  onError?(error: unknown): void;
  /**
   * Called when another tab has called `$httpOnce.clear()`, which means that the user may have changed.
   * @example
   * $httpPersist({ onClear: () => $window.location.reload() });
   */
  onClear?(): void;
}

/** What a call of `$httpPersist` has started. */
export interface Persistence {
  /**
   * Fulfils when the storage has been read, or the reading has failed. An asynchronous storage
   * restores nothing before then.
   * @example
   * persistence.ready.then(() => $httpOnce('/api/rates', { ttl: 60000 }));
   */
  readonly ready: IPromise<void>;
  /**
   * Ends storing, restoring and the messages between tabs. What is persisted stays in the storage.
   * @example
   * const persistence = $httpPersist({ storage: localStorage, match: '/api/persons' });
   * persistence.stop();
   */
  stop(): void;
}

/**
 * Keeps the responses of `$httpOnce` and `$query` across reloads, and passes invalidations and
 * `clear()` to the app's other tabs. Call it in a run block.
 * @param options Without `storage`, it only keeps the tabs in step.
 * @example
 * $httpOnce.varyBy(() => session.user?.id);
 * $httpPersist({
 *   storage: localStorage,
 *   match: '/api/persons',
 *   onClear: () => $window.location.reload(),
 * });
 */
export type HttpPersist = (options?: PersistOptions) => Persistence;
