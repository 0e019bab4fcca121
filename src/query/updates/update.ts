import type { CacheEntry } from '../../cache/cache-entry';
import type { Utils } from '../../http-once/utils';
import type { Where } from '../../util/find-objects';
import type { NormalizedUrl, UrlMatch } from '../../util/url';
import type { Runtime } from '../../work/runtime';
import type { Show } from '../types';
import type { Layout } from '../value/records';
import type { Finder } from './finders';

/** One call of a method of `show`. It can apply to the responses of many requests. */
export interface Update {
  readonly verb: keyof Show;
  readonly match: UrlMatch;
  /** The fields of a patch or a merge, or the id of a removal, for the devtools. */
  readonly subject?: unknown;
  /** For a merge, the fields that identify its record. */
  readonly where?: Where;
  /** For a removal, the URL of the record. */
  readonly removedUrl?: RecordUrl;
  /** An update that throws is reported once, however many responses it meets. */
  isReported?: boolean;
  /** What the update does to the responses of one request, or `undefined` if it is for other URLs. */
  editFor(request: NormalizedUrl, layout: Layout): Edit | undefined;
}

/** The URL of one record, such as `/persons/1`. */
export interface RecordUrl {
  /** Whether a URL is the record's own, with any query. */
  equals(url: string): boolean;
  /** Whether a request is for the record, or for something below it. */
  covers(request: NormalizedUrl): boolean;
}

/** An update as it applies to the responses of one request: how to find a record, and how to change it. */
export interface Edit {
  readonly update: Update;
  readonly find: Finder;
  /** The id under which `find` reports the record to change. */
  readonly id: string;
  /** Edits of one group find their records in the same way, though each has its own `find`. */
  readonly group?: string;
  change(record: unknown): unknown;
  /** Whether the data certainly has the shape that the edit is meant for. A commit requires that. */
  fits?(data: unknown): boolean;
  /** The last call of `change`, which is not repeated for the same input. */
  lastChange?: { input: unknown; output: unknown };
}

/** Whether any of the edits can change a response. A merge can only if the response holds its record. */
export function touchesAny(utils: Utils, edits: Edit[], entry: CacheEntry): boolean {
  return edits.some(({ update: { where } }) => !where || utils.holds(entry.response.data, where));
}

export function reportOnce(runtime: Runtime, update: Update, error: unknown): void {
  if (!update.isReported) runtime.reportSoon(error);
  update.isReported = true;
}
