import { badArgument, check, either, FUNCTION, kind, NUMBER, STRING } from '../util/args';
import { pathOf, type NormalizedUrl, URL_MATCH, type UrlMatch } from '../util/url';
import { type Dictionary, fill, isArray, isObject, isString } from '../util/values';
import type { QueryClient } from './client';
import { idOf, isBookkeeping, type Layout, listIn, withFields, withList } from './records';
import type { Show } from './types';

/** One thing that a write shows before the server has responded. */
export interface OptimisticUpdate {
  readonly verb: keyof Show;
  /** What is invalidated when the write ends. */
  readonly match: UrlMatch;
  /** When the write succeeded, by `Cache.tick`. A response requested after that has it. */
  endedAt: number;
  /** The fields of a patch or the id of a removal, for the devtools. */
  readonly subject?: unknown;
  hasThrown?: boolean;
  concerns(target: NormalizedUrl, layout: Layout): unknown;
  apply(data: unknown, target: NormalizedUrl, layout: Layout): unknown;
}

/** The `endedAt` of a change whose write has not. */
export const UNSETTLED = Infinity;

const NO_LIST =
  "[$qUtils:slip] $mutation: show.patch or show.remove met an answer with no list. Give the list's URL, not the record's, and give a query whose list is in a field the option items";

const URL = kind('a URL', (value) => isString(value) && value !== '');
const RECORD = kind('an object', isObject);

/** Calls `optimistic` with a `show`, and returns the changes that it requested. */
export function collectUpdates(
  client: QueryClient,
  optimistic: (show: Show) => unknown,
): OptimisticUpdate[] {
  const { utils } = client;
  const changes: OptimisticUpdate[] = [];
  let isOpen = true;

  function add(
    verb: keyof Show,
    match: UrlMatch,
    rule: Pick<OptimisticUpdate, 'subject' | 'concerns' | 'apply'>,
  ): void {
    if (!isOpen) badArgument(`show.${verb}`, 'it can be called only while optimistic runs');
    changes.push({ verb, match, endedAt: UNSETTLED, ...rule });
  }

  /** A test for one path, with any query. */
  function at(url: string): (target: NormalizedUrl) => boolean {
    const path = pathOf(utils.addressOf(url));
    return ({ address }) => pathOf(address) === path;
  }

  function editList(data: unknown, layout: Layout, edit: (list: unknown[]) => unknown[]): unknown {
    const list = listIn(data, layout);
    if (!list && isObject(data)) client.runtime.warnOnce(NO_LIST);
    return list ? withList(utils, data, edit(list), layout) : data;
  }

  optimistic({
    patch(url, given): void {
      check('show.patch', 'url', url, URL);
      check('show.patch', 'fields', given, RECORD);
      // A form goes on editing its object while the write waits.
      const names = Object.keys(given).filter((name) => !isBookkeeping(name));
      const fields = utils.deepCopy(fill({}, names, (name) => (given as Dictionary)[name]));
      const isList = at(url);
      const merge = (record: Dictionary, idKey: string): Dictionary =>
        withFields(
          utils,
          record,
          fill(
            {},
            names.filter((name) => name !== idKey),
            (name) => fields[name],
          ),
        );

      add('patch', pathOf(url) || '/', {
        subject: fields,
        concerns(target, { idKey }): boolean {
          const id = idOf(fields, idKey);
          return (
            isList(target) ||
            (id !== undefined && at(`${pathOf(url)}/${encodeURIComponent(id)}`)(target))
          );
        },
        apply(data, target, layout): unknown {
          const { idKey } = layout;
          if (!isList(target)) return isObject(data) && !isArray(data) ? merge(data, idKey) : data;
          const id = idOf(fields, idKey) ?? badArgument('show.patch', `fields has no ${idKey}`);
          return editList(data, layout, (list) =>
            list.map((record) =>
              idOf(record, idKey) === id ? merge(record as Dictionary, idKey) : record,
            ),
          );
        },
      });
    },

    remove(url, id): void {
      check('show.remove', 'url', url, URL);
      check('show.remove', 'id', id, either(STRING, NUMBER));
      add('remove', pathOf(url) || '/', {
        subject: id,
        concerns: at(url),
        apply: (data, _target, layout) =>
          editList(data, layout, (list) =>
            list.filter((record) => idOf(record, layout.idKey) !== String(id)),
          ),
      });
    },

    update(match, change): void {
      check('show.update', 'match', match, URL_MATCH);
      check('show.update', 'change', change, FUNCTION);
      const matches = utils.urlMatcher(match);
      const isAtPath = isString(match) ? at(match) : matches;
      add('update', match, {
        concerns: (target) => isAtPath(target) && matches(target),
        apply(data, { url }): unknown {
          const changed: unknown = change(data as never, url);
          if (changed === undefined && data !== undefined)
            badArgument('show.update', 'the function must return the data to show');
          return changed;
        },
      });
    },
  });
  isOpen = false;
  return changes;
}
