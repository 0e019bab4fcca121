import type { Invalidation } from '../../cache/invalidation';
import type { Utils } from '../../http-once/utils';
import { badArgument, check, either, FUNCTION, kind, NUMBER, STRING } from '../../util/args';
import { idText, type Where } from '../../util/find-objects';
import { isBelow, type NormalizedUrl, pathOf, URL_MATCH, type UrlMatch } from '../../util/url';
import {
  type Dictionary,
  fill,
  isArray,
  isObject,
  isPlainObject,
  isString,
} from '../../util/values';
import { anywhere, type Edit, inList, inRecord, inWhole, recordIn, REMOVED } from './edits';
import {
  fieldNamesOf,
  idOf,
  itemsIn,
  type Layout,
  withFields,
  withOwnLists,
} from '../value/records';
import { structuralShare } from '../value/structural-share';
import type { Show } from '../types';

/** One call of a method of `show`. */
export interface Update {
  readonly verb: keyof Show;
  readonly match: UrlMatch;
  /** The fields of a patch or a merge, or the id of a removal, for the devtools. */
  readonly subject?: unknown;
  /** The record that a merge is for. */
  readonly where?: Where;
  /** The URL of the record that a removal is for. */
  readonly removed?: { isAt(url: string): boolean; covers(request: NormalizedUrl): boolean };
  hasThrown?: boolean;
  /** What it does to the response of one request, if that concerns it. */
  editFor(request: NormalizedUrl, layout: Layout): Edit | undefined;
}

const URL = kind('a URL', (value) => isString(value) && value !== '');
const RECORD = kind('an object', isObject);
const WHERE = kind(
  'an object with at least one field, and none that is null or undefined',
  (value) =>
    isPlainObject(value) &&
    fieldNamesOf(value).length > 0 &&
    fieldNamesOf(value).every((name) => value[name] != null),
);

/** What is invalidated when their write ends, each once. */
export function invalidationsOf(utils: Utils, updates: Update[]): Invalidation[] {
  const invalidations = new Map<unknown, Invalidation>();
  for (const { verb, match, where } of updates) {
    const isForList = verb === 'patch' || verb === 'remove';
    // The list may be requested with a suffix or without, and its records lie below the latter.
    const stem = isForList ? utils.withoutSuffix(match as string) : match;
    for (const each of isForList ? [stem, match === stem ? `${stem}.json` : match] : [match])
      invalidations.set(isString(each) ? JSON.stringify([each, where]) : {}, {
        match: each,
        where,
      });
  }
  const list: Invalidation[] = [];
  invalidations.forEach((invalidation) => list.push(invalidation));
  return list;
}

function pick(record: Dictionary, names: string[]): Dictionary {
  return fill({}, names, (name) => record[name]);
}

/** Whether a list is known by the same `idKey`. */
function hasIds(data: unknown, layout: Layout): boolean {
  const list = itemsIn(data, layout);
  return isArray(list) && list.every((record) => idOf(record, layout.idKey) !== undefined);
}

/** Calls `describe` with a `show`, and returns the updates that it made. */
export function collectUpdates(utils: Utils, describe: (show: Show) => unknown): Update[] {
  const updates: Update[] = [];
  let isOpen = true;

  function add(update: Update): void {
    if (!isOpen)
      badArgument(`show.${update.verb}`, 'it can be called only while optimistic runs, or commit');
    updates.push(update);
  }

  /** Without its query, and without a suffix such as `.json`. */
  const stemOf = (address: string): string => utils.withoutSuffix(pathOf(address));
  const recordUrl = (list: string, id: unknown): string =>
    utils.addressOf(`${list}/${encodeURIComponent(id as string)}`);
  const isAt = (address: string, path: string): boolean =>
    pathOf(address) === path || stemOf(address) === path;

  /** A form goes on editing its object while the write waits. */
  function copyFields(where: string, fields: object): Dictionary {
    check(where, 'fields', fields, RECORD);
    return utils.deepCopy(pick(fields as Dictionary, fieldNamesOf(fields)));
  }

  function merging(fields: Dictionary, layout: Layout): Edit['change'] {
    return (record) =>
      structuralShare(utils, record, withFields(utils, record as Dictionary, fields), layout);
  }

  describe({
    patch(url, given): void {
      check('show.patch', 'url', url, URL);
      const subject = copyFields('show.patch', given);
      const listUrl = stemOf(utils.addressOf(url));
      add({
        verb: 'patch',
        match: pathOf(url) || '/',
        subject,
        editFor({ address }, layout): Edit | undefined {
          const { idKey } = layout;
          const id = idOf(subject, idKey);
          const isList = isAt(address, listUrl);
          if (id === undefined) {
            const change = (): never => badArgument('show.patch', `fields has no ${idKey}`);
            return isList ? { find: inWhole, id: '', change, fits: () => false } : undefined;
          }
          if (!isList && !isAt(address, recordUrl(stemOf(url), id))) return undefined;
          const names = Object.keys(subject).filter((name) => name !== idKey);
          const change = merging(pick(subject, names), layout);
          if (isList) return { find: inList, id, change, fits: (data) => hasIds(data, layout) };
          const fits = (data: unknown): boolean => idOf(recordIn(data, layout), idKey) === id;
          return { find: inRecord, id: '', change, fits };
        },
      });
    },

    remove(url, id): void {
      check('show.remove', 'url', url, URL);
      check('show.remove', 'id', id, either(STRING, NUMBER));
      const listUrl = stemOf(utils.addressOf(url));
      const ownUrl = recordUrl(stemOf(url), id);
      const covers = ({ address }: NormalizedUrl): boolean =>
        isAt(address, ownUrl) || isBelow(address, ownUrl);
      add({
        verb: 'remove',
        match: pathOf(url) || '/',
        subject: id,
        removed: { isAt: (sent) => isAt(utils.addressOf(sent), ownUrl), covers },
        editFor(request, layout): Edit | undefined {
          const fits = (data: unknown): boolean => hasIds(data, layout);
          if (isAt(request.address, listUrl))
            return { find: inList, id: String(id), change: () => REMOVED, fits };
          // It changes nothing there, but makes the query wait for the write, not run into a 404.
          if (!covers(request)) return undefined;
          return { find: inWhole, id: '', change: (data) => data, fits: () => false };
        },
      });
    },

    merge(match, given, givenFields): void {
      check('show.merge', 'match', match, URL_MATCH);
      check('show.merge', 'where', given, WHERE);
      const fields = copyFields('show.merge', givenFields);
      const names = fieldNamesOf(given).sort();
      const where = fill({}, names, (name) => idText((given as Dictionary)[name])!);
      const matches = utils.urlMatcher(match);
      // A merge that renames its record must be over before the next looks for its own.
      const keepsNames = names.every(
        (name) => !(name in fields) || idText(fields[name]) === where[name],
      );
      const target = {
        ...anywhere(where),
        group: keepsNames ? JSON.stringify(names) : undefined,
        touches: (data: unknown) => utils.holds(data, where),
        // Fields that wrap the record are its envelope, given by mistake.
        fits: () => names.some((name) => name in fields) || !utils.holds(fields, where),
      };
      add({
        verb: 'merge',
        match,
        subject: fields,
        where,
        editFor: (request, layout) =>
          matches(request) ? { ...target, change: merging(fields, layout) } : undefined,
      });
    },

    update(match, update): void {
      check('show.update', 'match', match, URL_MATCH);
      check('show.update', 'change', update, FUNCTION);
      const matches = utils.urlMatcher(match);
      const path = isString(match) ? pathOf(utils.addressOf(match)) : undefined;
      add({
        verb: 'update',
        match,
        editFor(request): Edit | undefined {
          const change = (data: unknown): unknown => {
            const changed: unknown = update(withOwnLists(utils, data) as never, request.url);
            if (changed === undefined && data !== undefined)
              badArgument('show.update', 'the function must return the data to show');
            return changed;
          };
          const isAtPath = path === undefined || pathOf(request.address) === path;
          return isAtPath && matches(request) ? { find: inWhole, id: '', change } : undefined;
        },
      });
    },
  });
  isOpen = false;
  return updates;
}
