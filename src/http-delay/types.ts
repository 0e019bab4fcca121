import type { UrlMatch } from '../util/url';

/** A request as the backend gets it. */
export interface DelayedRequest {
  /** In upper case. */
  method: string;
  /** With its query. */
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
  /** In upper or lower case. Without it, every method matches. */
  method?: string;
  /** Without it, every URL matches. */
  url?: UrlMatch;
  /** How long to hold the response after the backend has given it. Default 0. */
  delay?: Delay;
  /** The share of requests, 0 to 1, that fail without reaching the backend. Default 0. */
  failRate?: number;
  /** The status of those failures. Default -1, a network error. */
  status?: number;
}

/** A delay for every request, a rule, or a list of rules of which the first match applies. */
export type DelaySetting = Delay | DelayRule | readonly DelayRule[];

/** `$httpDelayProvider`, for a config block. */
export interface HttpDelayProvider {
  /**
   * Replaces the setting. `undefined` turns it off. A bad setting throws and changes nothing.
   *
   * @example
   * ```js
   * $httpDelay.set([{ method: 'POST', failRate: 0.2, status: 503 }, { delay: [100, 600] }]);
   * ```
   */
  set(setting: DelaySetting | undefined): void;
  /**
   * Makes random delays and failures repeatable.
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
   * Returns a copy of the setting, or `undefined` while it is off.
   *
   * @example
   * ```js
   * vm.isSlow = () => $httpDelay.get() !== undefined;
   * ```
   */
  get(): DelaySetting | undefined;
  /**
   * Goes back to the setting and seed of the config blocks.
   *
   * @example
   * ```js
   * vm.goOnline = () => $httpDelay.reset();
   * ```
   */
  reset(): void;
}
