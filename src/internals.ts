// Each entry bundles this file, so that it can compare its own release with the main entry's.
import type { auto } from 'angular';
import type { Cache } from './cache/cache';
import type { PendingWrites } from './cache/pending-writes';
import type { Call } from './http-once/call';
import type { CachedHttp } from './http-once/cached-http';
import type { Utils } from './http-once/utils';
import type { Share } from './http-share/share';
import type { HttpTap } from './http-tap/tap';
import type { Runtime } from './work/runtime';

/** The `version` of package.json. */
export const RELEASE = '1.2.0';

export const INTERNALS = '$qUtilsInternals';

/** All that the other entries use of the main one. */
export interface Internals {
  readonly release: string;
  readonly runtime: Runtime;
  readonly tap: HttpTap;
  readonly share: Share;
  readonly pendingWrites: PendingWrites;
  readonly utils: Utils;
  /** Made on first use, as it reads the provider's defaults. */
  getCache(): Cache<Call>;
  /** Made on first use, as it makes `$http`, which a run block may yet configure. */
  getCachedHttp(): CachedHttp;
}

/** The release of entries that had no `INTERNALS`. */
export const FIRST_RELEASE = '1.0.0';

export function throwMixedReleases(entry: string, release: string, mainRelease: string): never {
  throw new Error(
    `[$qUtils:version] ${entry} is from release ${release}, but qUtils is from ${mainRelease}. Load all files from one release`,
  );
}

/** The internals, for the entry with this module name. */
export function internalsFor(entry: string, $injector: auto.IInjectorService): Internals {
  const internals = $injector.has(INTERNALS) ? $injector.get<Internals>(INTERNALS) : undefined;
  if (internals?.release === RELEASE) return internals;
  return throwMixedReleases(entry, RELEASE, internals?.release ?? FIRST_RELEASE);
}
