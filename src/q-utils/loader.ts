import type { IPromise } from 'angular';
import { ARRAY, badArgument, check, describe, FUNCTION, OBJECT } from '../core/args';
import type { Runtime } from '../core/runtime';
import { createStore } from '../core/store';
import { type Callback, type Dictionary, fill, isArray, isPlainObject } from '../core/values';
import { keysOf } from './batch';
import { all } from './combine';
import { share, type SharedResult } from './once';
import type { DependentSource } from './types';

export function loader(runtime: Runtime, where: string, sources: Dictionary): Callback {
  check(where, 'sources', sources, OBJECT);
  const names = Object.keys(sources);
  const checked = new Map<string, Required<DependentSource>>();
  const store = createStore<SharedResult>(Infinity);

  /** Finds a source. The first time, it checks the source and all that it needs. */
  function sourceOf(name: string, neededBy: string[] = []): Required<DependentSource> {
    if (!checked.has(name)) {
      const path = neededBy.concat(name);
      if (names.indexOf(name) < 0) badArgument(where, 'unknown source ' + describe(name));
      if (neededBy.indexOf(name) >= 0) badArgument(where, 'cycle ' + path.join(' -> '));
      const source = sources[name];
      const { load, needs = [] } = (isPlainObject(source)
        ? source
        : { load: source }) as unknown as DependentSource;
      check(where, name, load, FUNCTION);
      check(where, name + '.needs', needs, ARRAY);
      needs.forEach((need) => sourceOf(need, path));
      checked.set(name, { load, needs });
    }
    return checked.get(name)!;
  }

  function fetchAll(wanted: readonly string[]): IPromise<unknown> {
    return all(runtime, where, fill({}, wanted as string[], fetch));
  }

  function fetch(name: string): unknown {
    const source = sourceOf(name);
    const start = (values: unknown): unknown =>
      runtime.from(runtime.guard(source.load, values as Dictionary));
    const startWhenReady = (): unknown =>
      source.needs.length ? fetchAll(source.needs).then(start) : start({});
    // Dependents go with a failure at once, or a caller who asks again would join a doomed one.
    return (store.get(name) || share(runtime, store, name, startWhenReady, forgetDependents))
      .result;
  }

  function forget(name: string): void {
    if (store.drop(store.peek(name))) forgetDependents(name);
  }

  function forgetDependents(name: string): void {
    checked.forEach((source, other) => source.needs.indexOf(name) >= 0 && forget(other));
  }

  function load(wanted: Dictionary): IPromise<unknown> {
    const mentioned = (isArray(wanted) ? wanted : keysOf(where, wanted)) as string[];
    return fetchAll(
      mentioned.filter((name) => sourceOf(name) && (isArray(wanted) || wanted[name])),
    );
  }

  names.forEach((name) => sourceOf(name));
  load.load = load;
  load.invalidate = (name?: string): void => {
    if (name === undefined) return store.clear();
    sourceOf(name);
    forget(name);
  };
  return load as Callback;
}
