import type { IPromise } from 'angular';
import type { CancelOptions } from '../work/types';

/** What ends a subscription, beside the function that subscribing returns. */
export interface ListenOptions extends CancelOptions {
  /** Any value. `clear(owner)` ends all subscriptions that have this owner. */
  owner?: unknown;
}

/** A name of the map: a string or a symbol. */
export type EventName<Events> = Exclude<keyof Events, number>;

/** An event name and its payload, for each event of the map. */
export type AnyEvent<Events> = {
  [Name in keyof Events]: [event: Name, payload: Events[Name]];
}[keyof Events];

/** Events between parts of an app that share no scope. `Events` maps names to payloads. */
export interface Emitter<Events> {
  /**
   * Calls `listener` at every emit of the event. Returns a function that unsubscribes.
   *
   * @example
   * ```js
   * events.on('added', (item) => vm.items.push(item), { cancelOn: $scope });
   * ```
   */
  on<Name extends EventName<Events>>(
    event: Name,
    listener: (payload: Events[Name]) => unknown,
    options?: ListenOptions,
  ): () => void;
  /**
   * Calls `listener` at the next emit of the event only. Returns a function that unsubscribes.
   *
   * @example
   * ```js
   * events.once('saved', showTip);
   * ```
   */
  once<Name extends EventName<Events>>(
    event: Name,
    listener: (payload: Events[Name]) => unknown,
    options?: ListenOptions,
  ): () => void;
  /**
   * Subscribes to every event. Returns a function that unsubscribes.
   *
   * @example
   * ```js
   * events.onAny((event, payload) => $log.debug(event, payload));
   * ```
   */
  onAny(listener: (...args: AnyEvent<Events>) => unknown, options?: ListenOptions): () => void;
  /**
   * Ends every subscription of this listener to this event.
   *
   * @example
   * ```js
   * events.off('saved', onSaved);
   * ```
   */
  off<Name extends EventName<Events>>(
    event: Name,
    listener: (payload: Events[Name]) => unknown,
  ): void;
  /**
   * Ends the subscriptions of one owner, or all of them.
   *
   * @example
   * ```js
   * events.on('saved', onSaved, { owner: vm });
   * events.clear(vm);
   * ```
   */
  clear(owner?: unknown): void;
  /**
   * Calls the listeners now, in the order they subscribed, and makes sure a digest follows.
   *
   * @example
   * ```js
   * events.emit('added', item);
   * ```
   */
  emit<Name extends EventName<Events>>(
    event: Name,
    ...payload: undefined extends Events[Name] ? [payload?: Events[Name]] : [payload: Events[Name]]
  ): void;
  /**
   * Returns a promise of the event's next payload. `clear` and `cancelOn` cancel it.
   *
   * @example
   * ```js
   * events.next('saved', { cancelOn: $scope }).then(closeDialog);
   * ```
   */
  next<Name extends EventName<Events>>(
    event: Name,
    options?: ListenOptions,
  ): IPromise<Events[Name]>;
  /**
   * How many subscriptions this event has, not counting `onAny`.
   *
   * @example
   * ```js
   * if (events.listenerCount('tick') === 0) stopTimer();
   * ```
   */
  listenerCount(event: EventName<Events>): number;
}

/**
 * The `$emitter` service, which makes an emitter.
 *
 * @example
 * ```ts
 * const events = $emitter<{ added: Item; emptied: void }>();
 * ```
 */
export type EmitterFactory = <Events extends object = Record<string, unknown>>() => Emitter<Events>;
