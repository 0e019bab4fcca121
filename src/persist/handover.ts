// A page that is left takes its unfinished removals with it, as after "save, then reload". Only a
// Web Storage can be written at that moment, so the next page finds there which keys to keep.
import { isArray } from '../util/values';
import type { PersistedStore } from './persisted-store';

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

export function handOver($window: Window, name: string, store: PersistedStore): void {
  const keys = store.sparedKeys();
  try {
    if (keys) $window.localStorage.setItem(keyOf(name), JSON.stringify(keys));
  } catch {
    // Nobody is left to tell.
  }
}
