import pluralize from 'pluralize';
import type { Dictionary } from '../util/values';
import { isId } from './collection';
import { ownField } from './fields';
import { withoutEnding } from './paths';

const ENDING = 'Id';

/** `post` gives `postId`. */
export function keyNamed(singular: string): string {
  return singular + ENDING;
}

/** `posts` gives `postId`. */
export function keyTo(collectionName: string): string {
  return keyNamed(pluralize.singular(collectionName));
}

/** The text of the id that a record points to. A `null`, a list or an empty field is no relation. */
export function parentIdIn(record: Dictionary, key: string): string | undefined {
  const id = ownField(record, key);
  return isId(id) && id !== '' ? String(id) : undefined;
}

/**
 * Tells which of `names` a field points to: `postId` gives `posts`. json-server's plural comes
 * first. The way back finds `persons` too, whose children it can list but takes for `people`'s.
 */
export function targetFinder(names: string[]): (field: string) => string | undefined {
  const targets = new Map<string, string | undefined>();
  function find(field: string): string | undefined {
    const singular = withoutEnding(field, ENDING);
    if (!singular) return undefined;
    const plural = pluralize.plural(singular);
    return names.indexOf(plural) >= 0 ? plural : names.filter((name) => keyTo(name) === field)[0];
  }
  return (field) => {
    if (!targets.has(field)) targets.set(field, find(field));
    return targets.get(field);
  };
}
