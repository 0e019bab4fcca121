// The `show` object that `optimistic` and `commit` get. Each of its methods records an `Update`.
import type { Utils } from '../../http-once/utils';
import { badArgument, either, FUNCTION, kind, NUMBER, STRING } from '../../util/args';
import { idText } from '../../util/find-objects';
import {
  type Dictionary,
  fill,
  isArray,
  isObject,
  isPlainObject,
  isString,
} from '../../util/values';
import type { Show } from '../types';
import {
  fieldNamesOf,
  idOf,
  itemsIn,
  type Layout,
  withFields,
  withOwnLists,
} from '../value/records';
import { structuralShare } from '../value/structural-share';
import { anywhere, inList, inRecord, inWhole, recordIn, REMOVED } from './finders';
import { ListUrl } from './list-url';
import type { Edit, Update } from './update';

const URL = kind('a URL', (value) => isString(value) && value !== '');
const RECORD = kind('an object', isObject);
const WHERE = kind(
  'an object with at least one field, and none that is null, undefined or cyclic',
  (value) =>
    isPlainObject(value) &&
    fieldNamesOf(value).length > 0 &&
    fieldNamesOf(value).every((name) => idText(value[name]) !== undefined),
);

const neverFits = (): boolean => false;

function pick(record: Dictionary, names: string[]): Dictionary {
  return fill({}, names, (name) => record[name]);
}

/** Whether the data is a list whose rows all have the layout's `idKey`. */
function isListWithIds(data: unknown, layout: Layout): boolean {
  const list = itemsIn(data, layout);
  return isArray(list) && list.every((record) => idOf(record, layout.idKey) !== undefined);
}

/** Calls `describe` with a `show`, and returns the updates that `describe` made with it. */
export function collectUpdates(utils: Utils, describe: (show: Show) => unknown): Update[] {
  const { check, kinds, pathOf } = utils;
  const updates: Update[] = [];
  let isOpen = true;

  function add(update: Update): void {
    if (!isOpen)
      badArgument(`show.${update.verb}`, 'it can be called only while optimistic runs, or commit');
    updates.push(update);
  }

  /** The fields are copied, because a form goes on editing its object while the write waits. */
  function copyFields(method: string, fields: object): Dictionary {
    check(method, 'fields', fields, RECORD);
    return utils.deepCopy(pick(fields as Dictionary, fieldNamesOf(fields)));
  }

  function merging(fields: Dictionary, layout: Layout): Edit['changeRecord'] {
    return (record) =>
      structuralShare(utils, record, withFields(utils, record as Dictionary, fields), layout);
  }

  describe({
    patch(url, givenFields): void {
      check('show.patch', 'url', url, URL);
      const fields = copyFields('show.patch', givenFields);
      const listUrl = new ListUrl(utils, url);
      const update: Update = {
        verb: 'patch',
        match: pathOf(url) || '/',
        subject: fields,
        listUrl,
        matches: ({ address }) => listUrl.isAtOrBelowList(address),
        idFor: (idKey) => idOf(fields, idKey),
        editFor({ address }, layout): Edit | undefined {
          const { idKey } = layout;
          const id = idOf(fields, idKey);
          const isList = listUrl.isListAt(address);
          if (id === undefined) {
            const changeRecord = (): never =>
              badArgument(
                'show.patch',
                `fields has no ${idKey}. If another field identifies the records, give the query an idKey`,
              );
            return isList
              ? { update, find: inWhole, id: '', changeRecord, fits: neverFits }
              : undefined;
          }
          if (!isList && !listUrl.isRecordAt(address, id)) return undefined;
          const names = Object.keys(fields).filter((name) => name !== idKey);
          const changeRecord = merging(pick(fields, names), layout);
          const fits = (data: unknown): boolean =>
            isList ? isListWithIds(data, layout) : idOf(recordIn(data, layout), idKey) === id;
          return {
            update,
            find: isList ? inList : inRecord,
            id: isList ? id : '',
            changeRecord,
            fits,
          };
        },
      };
      add(update);
    },

    remove(url, id): void {
      check('show.remove', 'url', url, URL);
      check('show.remove', 'id', id, either(STRING, NUMBER));
      const listUrl = new ListUrl(utils, url);
      const update: Update = {
        verb: 'remove',
        match: pathOf(url) || '/',
        subject: id,
        listUrl,
        matches: ({ address }) => listUrl.isAtOrBelowList(address),
        idFor: () => String(id),
        editFor({ address }, layout): Edit | undefined {
          const fits = (data: unknown): boolean => isListWithIds(data, layout);
          if (listUrl.isListAt(address))
            return { update, find: inList, id: String(id), changeRecord: () => REMOVED, fits };
          if (!listUrl.isAtOrBelowRecord(address, id)) return undefined;
          // This edit changes nothing. It makes a query of the record wait for the write, so that
          // a refetch does not run into a 404.
          return { update, find: inWhole, id: '', changeRecord: (data) => data, fits: neverFits };
        },
      };
      add(update);
    },

    merge(match, givenWhere, givenFields): void {
      check('show.merge', 'match', match, kinds.URL_MATCH);
      check('show.merge', 'where', givenWhere, WHERE);
      const fields = copyFields('show.merge', givenFields);
      const names = fieldNamesOf(givenWhere).sort();
      const where = fill({}, names, (name) => idText((givenWhere as Dictionary)[name])!);
      const matches = utils.urlMatcher(match);
      const { find, id } = anywhere(where);
      // A merge that changes the fields of `where` gets a pass of its own, since the next merge may
      // look for the record by its new values.
      const keepsIdentity = names.every(
        (name) => !(name in fields) || idText(fields[name]) === where[name],
      );
      const group = keepsIdentity ? JSON.stringify(names) : undefined;
      // Fields that wrap the record are the response's envelope, given by mistake.
      const fits = (): boolean =>
        names.some((name) => name in fields) || !utils.holds(fields, where);
      const update: Update = {
        verb: 'merge',
        match,
        subject: fields,
        where,
        holdsRecord: utils.holdingRecord(where),
        matches,
        editFor: (request, layout) =>
          matches(request)
            ? { update, find, id, changeRecord: merging(fields, layout), fits, group }
            : undefined,
      };
      add(update);
    },

    update(match, changeData): void {
      check('show.update', 'match', match, kinds.URL_MATCH);
      check('show.update', 'change', changeData, FUNCTION);
      const matches = utils.urlMatcher(match);
      const path = isString(match) ? pathOf(utils.addressOf(match)) : undefined;
      const update: Update = {
        verb: 'update',
        match,
        matches,
        editFor(request): Edit | undefined {
          const changeRecord = (data: unknown): unknown => {
            const changed: unknown = changeData(withOwnLists(utils, data) as never, request.url);
            if (changed === undefined && data !== undefined)
              badArgument('show.update', 'the function must return the data to show');
            return changed;
          };
          const isAtPath = path === undefined || pathOf(request.address) === path;
          return isAtPath && matches(request)
            ? { update, find: inWhole, id: '', changeRecord }
            : undefined;
        },
      };
      add(update);
    },
  });
  isOpen = false;
  return updates;
}
