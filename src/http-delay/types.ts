import type { UrlMatch } from '../util/url';

/** A request as the backend gets it. */
export interface DelayedRequest {
  /** The method in upper case, such as `'GET'`. */
  method: string;
  /** The URL with its query. */
  url: string;
  /** The body, already serialised. */
  data: unknown;
  /** The headers to be sent. */
  headers: Record<string, string>;
}

/** So many ms, a random time in `[min, max]`, or a function that returns ms. `Infinity` is never. */
export type Delay =
  number | readonly [min: number, max: number] | ((request: DelayedRequest) => number);

/** How to treat the requests that match. */
export interface DelayRule {
  /** A method such as `'POST'`, in any letter case. Without it, every method matches. */
  method?: string;
  /** A URL and all below it, a RegExp, or a function of the URL. Without it, every URL matches. */
  url?: UrlMatch;
  /** The wait after the backend has responded: ms, `[min, max]`, or a function of the request. Default 0. */
  delay?: Delay;
  /** The share of requests, 0 to 1, that fail without reaching the backend. Default 0. */
  failRate?: number;
  /** The status of the failures that `failRate` makes. Default -1, a network error. */
  status?: number;
}

/** A delay for every request, a rule, or a list of rules of which the first match applies. */
export type DelaySetting = Delay | DelayRule | readonly DelayRule[];

/** `$httpDelayProvider`, for a config block. Keep that block out of the module that specs load. */
export interface HttpDelayProvider {
  /**
   * Replaces the setting. `undefined` turns the delay off. A bad setting throws and changes nothing.
   *
   * @param setting - A delay, a rule, or a list of rules of which the first match applies.
   *
   * @example
   * ```js
   * $httpDelay.set([
   *   { method: 'POST', url: '/orders', failRate: 0.2, status: 503 },
   *   { delay: [100, 600] },
   * ]);
   * ```
   */
  set(setting: DelaySetting | undefined): void;
  /**
   * Makes random delays and failures the same on every run.
   *
   * @example
   * ```js
   * $httpDelay.seed(1);
   * ```
   */
  seed(seed: number): void;
}

/** The `$httpDelay` service: a slow or failing network, on demand. */
export interface HttpDelay extends HttpDelayProvider {
  /**
   * Returns a copy of the setting, or `undefined` while the delay is off.
   *
   * @example
   * ```js
   * vm.isSlow = $httpDelay.get() !== undefined;
   * ```
   */
  get(): DelaySetting | undefined;
  /**
   * Goes back to the setting and seed of the config blocks, or to no delay if they gave none.
   *
   * @example
   * ```js
   * $httpDelay.set({ failRate: 1 }); // Offline.
   * $httpDelay.reset();
   * ```
   */
  reset(): void;
}
