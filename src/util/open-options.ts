import { check, type Kind, OBJECT } from './args';
import type { Dictionary } from './values';

type Warn = (where: string, name: string, known: string[]) => void;

/** Whether two names differ only by case, by one letter added, dropped or changed, or by two swapped. */
function isNearMiss(one: string, other: string): boolean {
  if (one.toLowerCase() === other.toLowerCase()) return true;
  if (one.length < other.length) return isNearMiss(other, one);
  let same = 0;
  while (one[same] === other[same]) same++;
  const rest = one.slice(same + 1);
  if (one.length > other.length) return rest === other.slice(same);
  const otherRest = other.slice(same + 1);
  const isSwappedWith = (letter: string, index: number): boolean =>
    letter === other[same] &&
    rest.slice(0, index) + one[same] + rest.slice(index + 1) === otherRest;
  return rest === otherRest || rest.split('').some(isSwappedWith);
}

/**
 * Checks options among which unknown ones are welcome, since they are for interceptors. Only a name
 * that looks like a slip is warned of. A known name whose kind is `undefined` takes any value.
 */
export function createOptionsCheck(
  where: string,
  kinds: Dictionary<Kind | undefined>,
  warn: Warn,
): (options: unknown) => void {
  const known = Object.keys(kinds);
  const met = new Map<string, Kind | null>();

  function meet(name: string): Kind | null {
    const isKnown = known.indexOf(name) >= 0;
    if (!isKnown && known.some((each) => isNearMiss(name, each))) warn(where, name, known);
    const wanted = (isKnown && kinds[name]) || null;
    met.set(name, wanted);
    return wanted;
  }

  return (options) => {
    check(where, 'options', options, OBJECT);
    for (const name in options as Dictionary) {
      let wanted = met.get(name);
      if (wanted === undefined) wanted = meet(name);
      const value = wanted ? (options as Dictionary)[name] : undefined;
      if (value !== undefined) check(where, name, value, wanted!);
    }
  };
}
