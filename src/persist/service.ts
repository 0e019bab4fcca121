import type { Cache } from '../http-once/cache';
import { check } from '../util/args';
import { isFunction, noop } from '../util/values';
import type { Runtime } from '../work/runtime';
import { Device } from './device';
import { handOver, takeHandover } from './handover';
import { Keeper } from './keeper';
import { readSettings, type Settings, STORAGE, WHERE } from './options';
import { Reporter } from './reporter';
import { Shelf } from './shelf';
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

export function createHttpPersist(runtime: Runtime, cache: Cache): HttpPersist {
  const tabs = new Tabs(runtime, cache);
  const $window = runtime.get('$window') as unknown as Window;

  function onLeaving(listener: () => void): () => void {
    // Specs often replace `$window` with a bare object.
    if (!$window.addEventListener) return noop;
    $window.addEventListener('pagehide', listener);
    return () => $window.removeEventListener('pagehide', listener);
  }

  /** Returns the functions that stop it. */
  function keepIn(
    storage: PersistStorage,
    settings: Settings,
    reporter: Reporter,
    onReady: () => void,
  ): (() => void)[] {
    const { name } = settings;
    const device = new Device(storage, (error) => reporter.report(error));
    const shelf = new Shelf(device, settings);
    const keeper = new Keeper(runtime, cache, tabs, shelf, settings, reporter);
    const cleanups = [cache.listen(keeper), () => keeper.stop()];
    if (!device.isSync) cleanups.push(onLeaving(() => handOver($window, name, shelf)));
    shelf.open(device.isSync ? undefined : takeHandover($window, name), () => {
      cache.announceRecallable();
      onReady();
    });
    return cleanups;
  }

  return function $httpPersist(options) {
    const settings = readSettings(runtime, options, cache.identifier.knowsUser);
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
    if (storage) cleanups.push(...keepIn(storage, settings, reporter, ready.resolve));
    else ready.resolve();
    // Else the app of one spec would hear the next one's.
    cleanups.push(runtime.get('$rootScope').$on('$destroy', stop));
    return { ready: ready.promise, stop };
  };
}
