import type { IPromise } from 'angular';
import { check, FUNCTION, type Kind, readOptions } from '../core/args';
import type { Runtime } from '../core/runtime';
import { type Callback, noop } from '../core/values';
import { createWork } from '../core/work';
import type { Emitter, ListenOptions } from './types';

interface Subscription {
  order: number;
  event: unknown;
  owner: unknown;
  /** What an emit calls. It does nothing once the subscription has ended. */
  deliver: Callback;
  end(): void;
}

/** The "event" of `onAny` subscriptions, and a key that every subscription is filed under. */
const ANY = {};
const ALL = {};

const EVENT: Kind = [
  'a string, a number or a symbol',
  (event) => /^(string|number|symbol)/.test(typeof event),
];

export function createEmitter(runtime: Runtime): Emitter<Record<string, unknown>> {
  // Each subscription under its event, listener and owner, so that no way of ending one searches.
  const index = new Map<unknown, Set<Subscription>>();
  // A change drops an audience instead of editing it, so an emit under way walks a steady list.
  const audiences = new Map<unknown, Subscription[]>();
  let subscribed = 0;

  /** Those filed under `key` whose `field` has `value`: an owner may share an event's name. */
  function find(key: unknown, field?: 'event' | 'owner', value: unknown = key): Subscription[] {
    const found: Subscription[] = [];
    const group = index.get(key);
    if (group) group.forEach((each) => (!field || each[field] === value) && found.push(each));
    return found;
  }

  function subscribe(
    where: string,
    event: unknown,
    listener: Callback,
    options?: ListenOptions,
    deliver = listener,
    onEnd: () => void = noop,
  ): () => void {
    if (event !== ANY) check(where, 'event', event, EVENT);
    check(where, 'listener', listener, FUNCTION);
    const { cancelOn, owner } = readOptions(where, options);
    const subscription: Subscription = { order: subscribed++, event, owner, deliver, end };
    let unwatch: () => void = noop;

    function file(change: 'add' | 'delete'): void {
      [event, listener, owner, ALL].forEach((key) => {
        const group = index.get(key) || new Set();
        group[change](subscription);
        if (group.size) index.set(key, group);
        else index.delete(key);
      });
      audiences.clear();
    }

    function end(): void {
      subscription.deliver = noop;
      file('delete');
      unwatch();
      onEnd();
    }

    file('add');
    if (cancelOn) unwatch = runtime.watch(cancelOn, end);
    return end;
  }

  function gatherAudience(event: unknown): Subscription[] {
    check('emit', 'event', event, EVENT);
    const audience = find(event, 'event')
      .concat(find(ANY))
      .sort((a, b) => a.order - b.order);
    // Names that nobody subscribed to are not kept: there may be no end to them.
    if (index.has(event)) audiences.set(event, audience);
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
      work.onEnd(subscribe('next', event, work.resolve, options, work.resolve, work.cancel));
      return work.promise;
    },
    off(event, listener): void {
      check('off', 'listener', listener, FUNCTION);
      endAll(find(listener, 'event', event));
    },
    clear: (owner) => endAll(owner === undefined ? find(ALL) : find(owner, 'owner')),
    emit(event: unknown, payload?: unknown): void {
      const audience = audiences.get(event) || gatherAudience(event);
      let errors: unknown[] | undefined;
      for (const { deliver, event: heard } of audience) {
        try {
          if (heard === ANY) deliver(event, payload);
          else deliver(payload);
        } catch (error) {
          errors = (errors || []).concat([error]);
        }
      }
      if (audience.length) runtime.digestSoon();
      // Reported last, because a handler may rethrow, as ngMock's does.
      if (errors) errors.forEach((error) => runtime.get('$exceptionHandler')(error as Error));
    },
    listenerCount: (event) => find(event, 'event').length,
  };
}
