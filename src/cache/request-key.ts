import type { NormalizedUrl } from '../util/url';
import type { Dictionary } from '../util/values';

/** What identifies a request. Its `url` includes the query string. */
export interface RequestKey extends NormalizedUrl {
  /** The same for two calls exactly when they may share. */
  readonly hash: string;
  /** For a relative URL, what it was resolved against. */
  readonly base?: string;
  /** The app made the request with `$http`, under a rule of `share`. */
  readonly isShared?: boolean;
  /** The `key` option. */
  readonly name: string | undefined;
  /** What the `varyBy` functions returned. */
  readonly user: string;
  /** The headers as they will be sent, by lower-case name. With a `key`, they are not read. */
  readonly headers: Dictionary<string> | undefined;
}
