import type { Internals } from '../internals';
import { check } from '../util/args';
import { isFunction, noop } from '../util/values';
import { StorageAdapter } from './storage-adapter';
import { handOver, takeHandover } from './handover';
import { Persister } from './persister';
import { readSettings, type Settings, STORAGE, WHERE } from './options';
import { Reporter } from './reporter';
import { PersistedStore } from './persisted-store';
import { Tabs } from './tabs';
import type { HttpPersist, PersistStorage } from './types';

function storageOf({ storage }: Settings, reporter: Reporter): PersistStorage | null | undefined {
  if (!isFunction(storage)) return storage as PersistStorage | null | undefined;
  let given: unknown;
  try {
    given = storage();
  } catch (error) {
    reporter.report(error);
    return undefined;
  }
  check(WHERE, 'what storage returns', given, STORAGE);
  return given as PersistStorage | null;
}

export function createHttpPersist(internals: Internals): HttpPersist {
  const { runtime } = internals;
  const { cache } = internals.getCachedHttp();
  const tabs = new Tabs(internals);
  const $window = runtime.get('$window') as unknown as Window;

  function onLeaving(listener: () => void): () => void {
    // Specs often replace `$window` with a bare object.
    if (!$window.addEventListener) return noop;
    $window.addEventListener('pagehide', listener);
    return () => $window.removeEventListener('pagehide', listener);
  }

  /** Returns the functions that stop it. */
  function persistIn(
    storage: PersistStorage,
    settings: Settings,
    reporter: Reporter,
    onReady: () => void,
  ): (() => void)[] {
    const { name } = settings;
    const adapter = new StorageAdapter(storage, (error) => reporter.report(error));
    const store = new PersistedStore(adapter, settings);
    const persister = new Persister(internals, tabs, store, settings, reporter);
    const cleanups = [cache.listen(persister), () => persister.stop()];
    if (!adapter.isSync) cleanups.push(onLeaving(() => handOver($window, name, store)));
    store.open(adapter.isSync ? undefined : takeHandover($window, name), () => {
      cache.announceRestorable();
      onReady();
    });
    return cleanups;
  }

  return function $httpPersist(options) {
    const settings = readSettings(runtime, options, cache.user.hasVaryBy);
    const reporter = new Reporter(runtime, settings.onError);
    const storage = storageOf(settings, reporter);
    const ready = runtime.$q.defer<void>();
    const cleanups = [onLeaving(() => tabs.sendExpected())];
    const stop = (): void => cleanups.splice(0).forEach((cleanup) => cleanup());

    try {
      cleanups.push(tabs.join(settings.name, () => reporter.tell(settings.onClear)));
    } catch (error) {
      reporter.report(error);
    }
    if (storage) cleanups.push(...persistIn(storage, settings, reporter, ready.resolve));
    else ready.resolve();
    // Else the app of one spec would hear the next one's.
    cleanups.push(runtime.get('$rootScope').$on('$destroy', stop));
    return { ready: ready.promise, stop };
  };
}
