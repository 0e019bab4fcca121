import type { IPromise } from 'angular';
import { ARRAY, badArgument, check, describe, FUNCTION, OBJECT } from '../util/args';
import { Store } from '../util/store';
import { type Dictionary, fill, isArray, isPlainObject } from '../util/values';
import type { Runtime } from '../work/runtime';
import { keysOf } from './collections';
import { all } from './combine';
import { share, type SharedResult } from './once';
import type { ResultOf } from './steps';

/** A source of `loader` that needs others first. */
export interface DependentSource {
  /** The names of those others. */
  needs?: readonly string[];
  /** Gets their values by name. Annotate `values` to give it a type. */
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

/** Fetches the named sources and what they need, and gives the named ones. */
export interface Load<Values> {
  /** Names them in a list. */
  <Name extends keyof Values>(names: readonly Name[]): IPromise<Pick<Values, Name>>;
  /** Names them by flags. */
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
  /** Forgets a source and all that need it, or every source. */
  invalidate(name?: keyof Values): void;
}

export function loader<Sources extends Record<string, Source>>(
  runtime: Runtime,
  sources: Sources,
): Loader<SourceValues<Sources>> {
  const where = 'loader';
  check(where, 'sources', sources, OBJECT);
  const names = Object.keys(sources);
  const checked = new Map<string, Required<DependentSource>>();
  const store = new Store<SharedResult>(Infinity);

  /** Finds a source. The first time, it checks the source and all that it needs. */
  function sourceOf(name: string, neededBy: string[] = []): Required<DependentSource> {
    if (!checked.has(name)) {
      const path = neededBy.concat(name);
      if (names.indexOf(name) < 0) badArgument(where, 'unknown source ' + describe(name));
      if (neededBy.indexOf(name) >= 0) badArgument(where, 'cycle ' + path.join(' -> '));
      const source: unknown = sources[name];
      const { load, needs = [] } = (
        isPlainObject(source) ? source : { load: source }
      ) as Partial<DependentSource>;
      check(where, name, load, FUNCTION);
      check(where, name + '.needs', needs, ARRAY);
      needs.forEach((need) => sourceOf(need, path));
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

  function load<Values>(wanted: object): IPromise<Values> {
    const mentioned = (isArray(wanted) ? wanted : keysOf(where, wanted)) as string[];
    mentioned.forEach((name) => sourceOf(name));
    const asked = isArray(wanted)
      ? mentioned
      : mentioned.filter((name) => (wanted as Dictionary)[name]);
    return fetchAll(asked) as IPromise<Values>;
  }

  names.forEach((name) => sourceOf(name));
  load.load = load;
  load.invalidate = (name?: keyof Sources): void => {
    if (name === undefined) return store.clear();
    sourceOf(name as string);
    forget(name as string);
  };
  return load;
}
