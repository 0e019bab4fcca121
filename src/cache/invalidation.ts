// An invalidation goes one way: a caller makes an `Invalidation`, `Cache.invalidate` applies it, and
// the cache's listeners get an `AppliedInvalidation`. No step of that changes a response's data.
import type { Where } from '../util/find-objects';
import type { NormalizedUrl, UrlMatch } from '../util/url';
import type { CacheEntry } from './cache-entry';

/** A request, as far as an invalidation looks at it. */
export interface Target extends NormalizedUrl {
  /** The `key` option. */
  readonly name?: string;
  /** The hash of the request's key. A persisted response has none. */
  readonly hash?: string;
}

/** Whether an invalidation names a request. */
export type Matches = (target: Target) => unknown;

export type EntryTest = (entry: CacheEntry) => boolean;

/** Which requests are outdated. */
type Scope =
  /** As for `$httpOnce.invalidate`. `onlyHash` narrows that to one request, among targets with a hash. */
  | { match: UrlMatch; onlyHash?: string }
  /** The URLs of a write: each with all below it, and the URLs above it. */
  | { written: string[] }
  /** Exactly these addresses. */
  | { addresses: string[] };

export type Invalidation = Scope & {
  /** A short text for the devtools, such as `PATCH /persons/1`. */
  causedBy?: string;
  /** Only the responses that hold this record are outdated. */
  where?: Where;
  /** Whether a response is known to be right in spite of the change, as after a commit. It only reads. */
  isUpToDate?: EntryTest;
  /** Other tabs are not told. */
  isLocal?: boolean;
};

/** What listeners get, to apply an invalidation to the responses that they hold themselves. */
export interface AppliedInvalidation {
  readonly invalidation: Invalidation;
  readonly matches: Matches;
  /** Whether a response stays valid though its request matches. Without this test, no response does. */
  readonly keepsEntry: EntryTest | undefined;
}
