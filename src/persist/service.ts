import type { Internals } from '../internals';
import { check } from '../util/args';
import { isFunction, noop } from '../util/values';
import { Handover } from './handover';
import type { Message } from './messages';
import { readSettings, type Settings, STORAGE, WHERE } from './options';
import { PersistedStore } from './persisted-store';
import { Persister } from './persister';
import { Reporter } from './reporter';
import { isAsync, StorageAdapter } from './storage-adapter';
import { Tabs } from './tabs';
import type { HttpPersist, PersistStorage, SyncStorage } from './types';

/** A call that persists, and has not been stopped. */
interface Claim extends Pick<Settings, 'name' | 'version'> {
  readonly storage: PersistStorage;
}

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
  const claims = new Set<Claim>();
  let callCount = 0;

  function onWindow(event: 'beforeunload' | 'pagehide', listener: () => void): () => void {
    // Specs often replace `$window` with a bare object.
    if (!$window.addEventListener) return noop;
    $window.addEventListener(event, listener);
    return () => $window.removeEventListener(event, listener);
  }

  function endCall(): void {
    if (--callCount === 0) tabs.unfinished.stop();
  }

  /** Warns of another call that it would clash with. Returns a function that gives it up. */
  function claim(own: Claim): () => void {
    claims.forEach(({ name, storage, version }) => {
      if (name !== own.name || storage !== own.storage || `${version}` === `${own.version}`) return;
      runtime.warnOnce(
        `[$qUtils:slip] ${WHERE}: two calls have the name "${name}" and different versions, so each removes the other's responses. Give each its own name`,
      );
    });
    claims.add(own);
    return () => claims.delete(own);
  }

  /** Takes on the writes of the page before, and leaves this page's for the next. Returns the functions that stop it. */
  function passOnWrites(name: string, storage: PersistStorage | null | undefined): (() => void)[] {
    const getStorage = (): SyncStorage => {
      if (!storage) return $window.sessionStorage;
      return isAsync(storage) ? $window.localStorage : storage;
    };
    const handover = new Handover(getStorage, `${name}:writes`);
    tabs.unfinished.adopt(handover.take() ?? []);
    let writes: Message[] = [];
    const noteWrites = (): void => {
      writes = tabs.unfinished.list(writes);
    };
    const leaveWrites = (): void => {
      noteWrites();
      if (writes.length === 0) return;
      tabs.sendUnfinished(writes);
      // Several tabs may be closed together.
      handover.leave((handover.take() ?? []).concat(writes));
      writes = [];
    };
    // Firefox aborts requests between these two events, so at `pagehide` a write may seem to have ended.
    return [onWindow('beforeunload', noteWrites), onWindow('pagehide', leaveWrites)];
  }

  /** Returns the functions that stop it. */
  function persistIn(
    storage: PersistStorage,
    settings: Settings,
    reporter: Reporter,
    onReady: () => void,
  ): (() => void)[] {
    const { name, version } = settings;
    const adapter = new StorageAdapter(storage, (error) => reporter.report(error));
    const store = new PersistedStore(adapter, settings, runtime.clock, (key) =>
      tabs.send({ type: 'swept', key }),
    );
    const persister = new Persister(internals, tabs, store, settings, reporter);
    const cleanups = [
      cache.listen(persister),
      internals.pendingWrites.listeners.add(persister),
      tabs.addStore(store),
      () => persister.stop(),
      claim({ name, storage, version }),
    ];
    // A page that is left takes its unfinished removals with it, as after "save, then reload".
    const spared = adapter.isSync
      ? undefined
      : new Handover(() => $window.localStorage, `${name}:keep`);
    const leaveSpared = (): void => {
      const keys = store.sparedKeys();
      if (keys) spared!.leave(keys);
    };
    if (spared) cleanups.push(onWindow('pagehide', leaveSpared));
    store.open(spared?.take(), () => {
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
    const cleanups = [endCall];
    callCount++;
    const stop = (): void => cleanups.splice(0).forEach((cleanup) => cleanup());

    try {
      cleanups.push(tabs.join(settings.name, () => reporter.tell(settings.onClear)));
    } catch (error) {
      reporter.report(error);
    }
    if (storage) cleanups.push(...persistIn(storage, settings, reporter, ready.resolve));
    else ready.resolve();
    cleanups.push(...passOnWrites(settings.name, storage));
    // Else the app of one spec would hear the next one's.
    cleanups.push(runtime.get('$rootScope').$on('$destroy', stop));
    return { ready: ready.promise, stop };
  };
}
