import type { IPromise } from 'angular';
import { ANYTHING, check, either, FUNCTION, kind, STRING } from '../util/args';
import { CANCELABLE } from '../util/options';
import type { Runtime } from '../work/runtime';
import { type Callback, type Dictionary, isSymbol, noop } from '../util/values';
import { createWork, onEnd } from '../work/work';
import { Groups } from './groups';
import type { Emitter, ListenOptions } from './types';

interface Subscription {
  order: number;
  /** Saves each emit a comparison of mixed types, which is slow. */
  hearsAll: boolean;
  /** What an emit calls. It does nothing once the subscription has ended. */
  deliver: Callback;
  end(): void;
}

// Reading a name again and again is quicker from an object than from a `Map`, unless the object
// is made directly on `null`, which makes it a dictionary.
const NO_MEMBERS = Object.create(null) as object;
type Audiences = Dictionary<Subscription[] | undefined>;

/** The "event" of `onAny` subscriptions. */
const ANY = {};

const EVENT = either(STRING, kind('a symbol', isSymbol));
const KINDS = { owner: ANYTHING, ...CANCELABLE };

export function createEmitter(runtime: Runtime): Emitter<Record<string, unknown>> {
  // An index for each way of finding subscriptions, so that none searches through the others.
  const byEvent = new Groups<Subscription>();
  const byEventAndListener = new Map<unknown, Groups<Subscription>>();
  // `undefined` is the owner of all.
  const byOwner = new Groups<Subscription>();
  // A change drops an audience instead of editing it, so an emit in progress walks a steady list.
  let audiences = Object.create(NO_MEMBERS) as Audiences;
  let subscribed = 0;

  function subscribe(
    where: string,
    event: unknown,
    listener: Callback,
    options?: ListenOptions,
    deliver?: Callback,
    onEnded?: () => void,
  ): () => void {
    if (event !== ANY) check(where, 'event', event, EVENT);
    check(where, 'listener', listener, FUNCTION);
    const { cancelOn, owner } = runtime.readOptions(where, options, KINDS);
    const subscription: Subscription = {
      order: subscribed++,
      hearsAll: event === ANY,
      deliver: deliver || listener,
      end,
    };
    let unwatch: () => void = noop;

    function file(change: 'add' | 'delete'): void {
      const byListener = byEventAndListener.get(event) ?? new Groups();
      byListener[change](listener, subscription);
      byEvent[change](event, subscription);
      byOwner[change](owner, subscription);
      byOwner[change](undefined, subscription);
      if (byEvent.count(event) > 0) byEventAndListener.set(event, byListener);
      else byEventAndListener.delete(event);
      audiences = Object.create(NO_MEMBERS) as Audiences;
    }

    function end(): void {
      subscription.deliver = noop;
      file('delete');
      unwatch();
      onEnded?.();
    }

    file('add');
    if (cancelOn) unwatch = runtime.lifetime(cancelOn).onEnd(end);
    return end;
  }

  function gatherAudience(event: string): Subscription[] {
    check('emit', 'event', event, EVENT);
    const audience = byEvent
      .list(event)
      .concat(byEvent.list(ANY))
      .sort((a, b) => a.order - b.order);
    // Names that nobody subscribed to are not kept: there may be no end to them.
    if (byEvent.count(event) > 0) audiences[event] = audience;
    return audience;
  }

  function endAll(subscriptions: Subscription[]): void {
    subscriptions.forEach((each) => each.end());
  }

  return {
    on: (event, listener, options) => subscribe('on', event, listener, options),
    onAny: (listener, options) => subscribe('onAny', ANY, listener as Callback, options),
    once(event, listener, options): () => void {
      const end = subscribe('once', event, listener, options, (payload) => {
        end();
        listener(payload);
      });
      return end;
    },
    next(event, options): IPromise<unknown> {
      const work = createWork(runtime);
      onEnd(work, subscribe('next', event, work.resolve, options, work.resolve, work.cancel));
      return work.promise;
    },
    off(event, listener): void {
      check('off', 'listener', listener, FUNCTION);
      endAll(byEventAndListener.get(event)?.list(listener) ?? []);
    },
    clear: (owner) => endAll(byOwner.list(owner)),
    emit(event: string, payload?: unknown): void {
      const audience = audiences[event] || gatherAudience(event);
      let errors: unknown[] | undefined;
      for (let position = 0; position < audience.length; position++) {
        const { deliver, hearsAll } = audience[position];
        try {
          if (hearsAll) deliver(event, payload);
          else deliver(payload);
        } catch (error) {
          (errors ??= []).push(error);
        }
      }
      if (audience.length) runtime.digestSoon();
      // Reported last, because a handler may rethrow, as ngMock's does.
      errors?.forEach((error) => runtime.get('$exceptionHandler')(error as Error));
    },
    listenerCount: (event) => byEvent.count(event),
  };
}
