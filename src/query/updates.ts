import type { Utils } from '../http-once/utils';
import { badArgument, check, either, FUNCTION, kind, NUMBER, STRING } from '../util/args';
import { type NormalizedUrl, pathOf, URL_MATCH, type UrlMatch } from '../util/url';
import { type Dictionary, fill, isObject, isString } from '../util/values';
import { type Edit, type Finder, inList, inRecord, inWhole, REMOVED } from './edits';
import { fieldNamesOf, idOf, type Layout, withFields, withOwnLists } from './records';
import { structuralShare } from './structural-share';
import type { Show } from './types';

/** One call of a method of `show`. */
export interface Update {
  readonly verb: keyof Show;
  /** What is invalidated when the write ends. */
  readonly match: UrlMatch;
  /** The fields of a patch or the id of a removal, for the devtools. */
  readonly subject?: unknown;
  hasThrown?: boolean;
  /** What it does to the response of one request, if that concerns it. */
  editFor(request: NormalizedUrl, layout: Layout): Edit | undefined;
}

const URL = kind('a URL', (value) => isString(value) && value !== '');
const RECORD = kind('an object', isObject);

function pick(record: Dictionary, names: string[]): Dictionary {
  return fill({}, names, (name) => record[name]);
}

/** Calls `describe` with a `show`, and returns the updates that it made. */
export function collectUpdates(utils: Utils, describe: (show: Show) => unknown): Update[] {
  const updates: Update[] = [];
  let isOpen = true;

  function add(update: Update): void {
    if (!isOpen) badArgument(`show.${update.verb}`, 'it can be called only while optimistic runs');
    updates.push(update);
  }

  /** A test for one path, with any query. */
  function at(url: string): (request: NormalizedUrl) => boolean {
    const path = pathOf(utils.addressOf(url));
    return ({ address }) => pathOf(address) === path;
  }

  function merging(find: Finder, id: string, fields: Dictionary, layout: Layout): Edit {
    const change = (record: unknown): unknown =>
      structuralShare(utils, record, withFields(utils, record as Dictionary, fields), layout);
    return { find, id, change };
  }

  describe({
    patch(url, given): void {
      check('show.patch', 'url', url, URL);
      check('show.patch', 'fields', given, RECORD);
      // A form goes on editing its object while the write waits.
      const subject = utils.deepCopy(pick(given as Dictionary, fieldNamesOf(given)));
      const isList = at(url);
      add({
        verb: 'patch',
        match: pathOf(url) || '/',
        subject,
        editFor(request, layout): Edit | undefined {
          const { idKey } = layout;
          const id = idOf(subject, idKey);
          const fields = pick(
            subject,
            Object.keys(subject).filter((name) => name !== idKey),
          );
          if (id === undefined) {
            const refuse = (): never => badArgument('show.patch', `fields has no ${idKey}`);
            return isList(request) ? { find: inWhole, id: '', change: refuse } : undefined;
          }
          if (isList(request)) return merging(inList, id, fields, layout);
          const isRecord = at(`${pathOf(url)}/${encodeURIComponent(id)}`);
          return isRecord(request) ? merging(inRecord, '', fields, layout) : undefined;
        },
      });
    },

    remove(url, id): void {
      check('show.remove', 'url', url, URL);
      check('show.remove', 'id', id, either(STRING, NUMBER));
      const isList = at(url);
      add({
        verb: 'remove',
        match: pathOf(url) || '/',
        subject: id,
        editFor: (request) =>
          isList(request) ? { find: inList, id: String(id), change: () => REMOVED } : undefined,
      });
    },

    update(match, update): void {
      check('show.update', 'match', match, URL_MATCH);
      check('show.update', 'change', update, FUNCTION);
      const matches = utils.urlMatcher(match);
      const isAtPath = isString(match) ? at(match) : matches;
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
          const isConcerned = isAtPath(request) && matches(request);
          return isConcerned ? { find: inWhole, id: '', change } : undefined;
        },
      });
    },
  });
  isOpen = false;
  return updates;
}
