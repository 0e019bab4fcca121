import type { NormalizedUrl } from '../util/url';
import type { Dictionary } from '../util/values';

/** Which request a call is. Its URL has the query. */
export interface RequestKey extends NormalizedUrl {
  /** The same for two calls exactly when they may share. */
  readonly hash: string;
  /** For a relative URL, what it was resolved against. */
  readonly base?: string;
  /** It is of one of the app's own requests, under a rule of `share`. */
  readonly isShared?: boolean;
  /** The `key` option. */
  readonly name: string | undefined;
  /** What the `varyBy` functions returned. */
  readonly user: string;
  /** As they will be sent, by lower-case name. Under a `key` they are not read. */
  readonly headers: Dictionary<string> | undefined;
}
