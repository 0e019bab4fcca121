import { idText, someObject, type Where } from '../util/find-objects';
import type { Dictionary } from '../util/values';
import type { CacheEntry } from './cache-entry';

function textOf(record: Dictionary, names: string[]): string | undefined {
  return names.length === 1
    ? idText(record[names[0]])
    : JSON.stringify(names.map((name) => idText(record[name])));
}

/**
 * Whether a response has an object with the fields of `where`, at any depth. The data is read once
 * for each set of field names, so a burst of merges costs one pass over the cache.
 */
export function holdsRecord(entry: CacheEntry, where: Where): boolean {
  const names = Object.keys(where);
  const index = (entry.recordIndex ??= new Map<string, Set<string | undefined>>());
  const key = names.join();
  if (!index.has(key)) {
    const texts = new Set<string | undefined>();
    someObject(entry.response.data, (object) => {
      if (object[names[0]] != null) texts.add(textOf(object, names));
    });
    index.set(key, texts);
  }
  return index.get(key)!.has(textOf(where, names));
}
