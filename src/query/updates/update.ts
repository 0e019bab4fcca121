import type { CacheEntry } from '../../cache/cache-entry';
import type { Utils } from '../../http-once/utils';
import type { Where } from '../../util/find-objects';
import type { NormalizedUrl, UrlMatch } from '../../util/url';
import type { Runtime } from '../../work/runtime';
import type { Show } from '../types';
import type { Layout } from '../value/records';
import type { Finder } from './finders';
import type { ListUrl } from './list-url';

/** One call of a method of `show`. It can apply to the responses of many requests. */
export interface Update {
  readonly verb: keyof Show;
  readonly match: UrlMatch;
  /** The fields of a patch or a merge, or the id of a removal, for the devtools. */
  readonly subject?: unknown;
  /** For a merge, the fields that identify its record. */
  readonly where?: Where;
  /** For a merge, whether a response has that record. */
  holdsRecord?(entry: CacheEntry): boolean;
  /** For a patch or a removal, the list that its record belongs to. */
  readonly listUrl?: ListUrl;
  /** For a patch or a removal, the id of its record under an `idKey`, if the update says. */
  idFor?(idKey: string): string | undefined;
  /** An update that throws is reported once, however many responses it meets. */
  isReported?: boolean;
  /** A quick test that rules out most of the requests for which `editFor` has no edit. */
  matches(request: NormalizedUrl): unknown;
  /** What the update does to the responses of one request, or `undefined` if it is for other URLs. */
  editFor(request: NormalizedUrl, layout: Layout): Edit | undefined;
}

/** An update as it applies to the responses of one request: how to find a record, and how to change it. */
export interface Edit {
  readonly update: Update;
  readonly find: Finder;
  /** The id under which `find` reports the record to change. */
  readonly id: string;
  /** Edits of one group find their records in the same way, though each has its own `find`. */
  readonly group?: string;
  changeRecord(record: unknown): unknown;
  /** Whether the data certainly has the shape that the edit is meant for. A commit requires that. */
  fits?(data: unknown): boolean;
  /** The last call of `changeRecord`, which is not repeated for the same input. */
  lastChange?: { input: unknown; output: unknown };
}

/** Whether any of the edits can change a response. A merge can only if the response holds its record. */
export function touchesAny(edits: Edit[], entry: CacheEntry): boolean {
  return edits.some(({ update }) => update.holdsRecord?.(entry) !== false);
}

/**
 * Whether a response is below the list of a patch or a removal, and yet has nothing to do with its
 * record, as `/persons/2` has nothing to do with person 1.
 */
export function isAboutOtherRecords(
  utils: Utils,
  { idFor, listUrl }: Update,
  entry: CacheEntry,
  idKeys: string[],
): boolean {
  const { address } = entry.requestKey;
  if (!listUrl?.isAtOrBelowList(address) || listUrl.isListAt(address)) return false;
  const usable = idKeys.filter((idKey) => idFor!(idKey) !== undefined);
  const isAboutRecord = (idKey: string): boolean => {
    const id = idFor!(idKey)!;
    return listUrl.isAtOrBelowRecord(address, id) || utils.holdingRecord({ [idKey]: id })(entry);
  };
  return usable.length > 0 && !usable.some(isAboutRecord);
}

export function reportOnce(runtime: Runtime, update: Update, error: unknown): void {
  if (!update.isReported) runtime.reportSoon(error);
  update.isReported = true;
}
