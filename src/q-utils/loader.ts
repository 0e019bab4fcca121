import type { IPromise } from 'angular';
import { ARRAY, badArgument, check, describe, FUNCTION, OBJECT } from '../util/args';
import { Store } from '../util/store';
import { type Dictionary, fill, isArray, isPlainObject } from '../util/values';
import type { Runtime } from '../work/runtime';
import { waitFor } from '../work/tasks';
import { type Items, itemsOf, workOn } from './collections';
import { all } from './combine';
import { share, type SharedResult } from './once';
import type { ResultOf } from './steps';

/** A source of `loader` that needs others first. */
export interface DependentSource {
  /** The names of the sources that must be loaded first. */
  needs?: readonly string[];
  /**
   * Loads this source. It gets the values of its `needs` by name. Annotate `values` to give it a
   * type.
   */
  load(values: Record<string, unknown>): unknown;
}

/** A source of `loader`. */
export type Source = (() => unknown) | DependentSource;

/** The value of each source, by name. */
export type SourceValues<Sources> = {
  [Name in keyof Sources]: ResultOf<
    Sources[Name] extends { load: infer Load } ? Load : Sources[Name]
  >;
};

/** Fetches the named sources and what they need, and returns the named ones. */
export interface Load<Values> {
  /**
   * Loads the sources that a list names, and returns their values by name.
   *
   * @example
   * ```js
   * account.load(['user', 'rates']).then(({ user, rates }) => show(user, rates));
   * ```
   */
  <Name extends keyof Values>(names: readonly Name[]): IPromise<Pick<Values, Name>>;
  /**
   * Loads the sources whose flag is true, and returns their values by name.
   *
   * @example
   * ```js
   * account.load({ user: true, rates: isBuyer }).then(({ user }) => show(user));
   * ```
   */
  <Flags extends { [Name in keyof Values]?: boolean }>(
    flags: Flags & Record<Exclude<keyof Flags, keyof Values>, never> & { [index: number]: never },
  ): IPromise<
    {
      [Name in keyof Values & keyof Flags as Flags[Name] extends true ? Name : never]: Values[Name];
    } & Partial<Values>
  >;
}

/** Loads named sources, each once. Call it, or call its `load`. */
export interface Loader<Values> extends Load<Values> {
  /** The loader itself. */
  load: Load<Values>;
  /**
   * Forgets a source and all that need it, or every source.
   *
   * @example
   * ```js
   * account.invalidate('user');
   * ```
   */
  invalidate(name?: keyof Values): void;
}

const SOURCE_OPTIONS = ['needs', 'load'];

export function loader<Sources extends Record<string, Source>>(
  runtime: Runtime,
  sources: Sources,
): Loader<SourceValues<Sources>> {
  const where = 'loader';
  check(where, 'sources', sources, OBJECT);
  // Each source's name, and the names of those that need it.
  const dependents = new Map<string, string[]>();
  const checked = new Map<string, Required<DependentSource>>();
  const store = new Store<SharedResult>(runtime.clock, Infinity);

  /** Finds a source. The first time, it checks the source and all that it needs. */
  function sourceOf(name: string, neededBy: string[] = []): Required<DependentSource> {
    if (!checked.has(name)) {
      const path = neededBy.concat(name);
      if (!dependents.has(name)) badArgument(where, 'unknown source ' + describe(name));
      if (neededBy.indexOf(name) >= 0) badArgument(where, 'cycle ' + path.join(' -> '));
      const source: unknown = sources[name];
      const given = (isPlainObject(source) ? source : { load: source }) as Partial<DependentSource>;
      const { load, needs = [] } = given;
      Object.keys(given).forEach((option) => {
        if (SOURCE_OPTIONS.indexOf(option) < 0) runtime.warnUnknown(where, option, SOURCE_OPTIONS);
      });
      check(where, name, load, FUNCTION);
      check(where, name + '.needs', needs, ARRAY);
      needs.forEach((need) => {
        sourceOf(need, path);
        dependents.get(need)!.push(name);
      });
      checked.set(name, { load: load!, needs });
    }
    return checked.get(name)!;
  }

  function fetchAll(wanted: readonly string[]): IPromise<unknown> {
    return all(runtime, fill({}, wanted as string[], fetch));
  }

  function fetch(name: string): unknown {
    const source = sourceOf(name);
    const start = (values: unknown): unknown =>
      runtime.from(runtime.guard(source.load, values as Dictionary));
    const startWhenReady = (): unknown =>
      source.needs.length ? fetchAll(source.needs).then(start) : start({});
    // Dependents go with a failure at once, or a caller who loads again would join a doomed one.
    return (store.get(name) || share(runtime, store, name, startWhenReady, forgetDependents))
      .result;
  }

  function forget(name: string): void {
    if (store.drop(store.peek(name))) forgetDependents(name);
  }

  function forgetDependents(name: string): void {
    dependents.get(name)!.forEach(forget);
  }

  /** Reads a list of names or an object of flags. The `keys` that it returns are the names requested. */
  function readWanted(wanted: unknown): Items {
    const { keys, slots } = itemsOf(where, wanted);
    const mentioned = (isArray(slots) ? slots : keys) as string[];
    mentioned.forEach((name) => sourceOf(name));
    return { keys: isArray(slots) ? mentioned : mentioned.filter((name) => slots[name]), slots };
  }

  function load<Values>(wanted: object): IPromise<Values> {
    return workOn(runtime, {
      where,
      collection: wanted,
      read: readWanted,
      start: (work, { keys }) => waitFor(work, fetchAll(keys as string[])),
    });
  }

  const names = Object.keys(sources);
  names.forEach((name) => dependents.set(name, []));
  names.forEach((name) => sourceOf(name));
  load.load = load;
  load.invalidate = (name?: keyof Sources): void => {
    if (name === undefined) return store.clear();
    sourceOf(name as string);
    forget(name as string);
  };
  return load;
}
