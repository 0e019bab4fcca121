import { idText, someObject, type Where } from '../util/find-objects';
import type { Dictionary } from '../util/values';
import type { EntryTest } from './invalidation';

/**
 * Returns a test of whether a response has an object with the fields of `where`, at any depth. A
 * response is read once for each set of field names, so a burst of merges costs one pass over the cache.
 */
export function holdingRecord(where: Where): EntryTest {
  const names = Object.keys(where);
  const key = names.join();
  const textOf = (record: Dictionary): string | undefined =>
    names.length === 1
      ? idText(record[key])
      : JSON.stringify(names.map((name) => idText(record[name])));
  const wanted = textOf(where);

  function textsIn(data: unknown): Set<string | undefined> {
    const texts = new Set<string | undefined>();
    someObject(data, (object) => {
      if (object[names[0]] != null) texts.add(textOf(object));
    });
    return texts;
  }

  return (entry) => {
    const index = (entry.recordIndex ??= new Map<string, Set<string | undefined>>());
    let texts = index.get(key);
    if (!texts) index.set(key, (texts = textsIn(entry.response.data)));
    return texts.has(wanted);
  };
}
