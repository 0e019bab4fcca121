// A page that is left takes its unfinished removals with it, as after "save, then reload". Only a
// Web Storage can be written at that moment, so the next page finds there which keys to keep.
import { isArray, noop } from '../util/values';
import type { Shelf } from './shelf';

function keyOf(name: string): string {
  return `${name}:keep`;
}

export function takeHandover($window: Window, name: string): string[] | undefined {
  try {
    const text = $window.localStorage.getItem(keyOf(name));
    if (text === null) return undefined;
    $window.localStorage.removeItem(keyOf(name));
    const keys: unknown = JSON.parse(text);
    return isArray(keys) ? (keys as string[]) : [];
  } catch {
    return undefined;
  }
}

/** Returns a function that stops it. */
export function handOverOnLeaving($window: Window, name: string, shelf: Shelf): () => void {
  function handOver(): void {
    const keys = shelf.sparedKeys();
    try {
      if (keys) $window.localStorage.setItem(keyOf(name), JSON.stringify(keys));
    } catch {
      // Nobody is left to tell.
    }
  }
  // Specs often replace `$window` with a bare object.
  if (!$window.addEventListener) return noop;
  $window.addEventListener('pagehide', handOver);
  return () => $window.removeEventListener('pagehide', handOver);
}
