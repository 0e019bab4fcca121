import type { IPromise } from 'angular';
import type { CancelOptions } from '../work/types';

/** What ends a subscription, beside the function that subscribing returns. */
export interface ListenOptions extends CancelOptions {
  /** Any value, for `clear(owner)`. */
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
  /** Subscribes. Returns a function that unsubscribes. */
  on<Name extends EventName<Events>>(
    event: Name,
    listener: (payload: Events[Name]) => unknown,
    options?: ListenOptions,
  ): () => void;
  /** Subscribes for one emit. Returns a function that unsubscribes. */
  once<Name extends EventName<Events>>(
    event: Name,
    listener: (payload: Events[Name]) => unknown,
    options?: ListenOptions,
  ): () => void;
  /** Subscribes to every event. Returns a function that unsubscribes. */
  onAny(listener: (...args: AnyEvent<Events>) => unknown, options?: ListenOptions): () => void;
  /** Ends every subscription of this listener to this event. */
  off<Name extends EventName<Events>>(
    event: Name,
    listener: (payload: Events[Name]) => unknown,
  ): void;
  /** Ends the subscriptions of one owner, or all of them. */
  clear(owner?: unknown): void;
  /** Calls the listeners now, in the order they subscribed, and makes sure a digest follows. */
  emit<Name extends EventName<Events>>(
    event: Name,
    ...payload: undefined extends Events[Name] ? [payload?: Events[Name]] : [payload: Events[Name]]
  ): void;
  /** A promise of the next payload. `clear` cancels it. */
  next<Name extends EventName<Events>>(
    event: Name,
    options?: ListenOptions,
  ): IPromise<Events[Name]>;
  /** How many subscriptions this event has, not counting `onAny`. */
  listenerCount(event: EventName<Events>): number;
}

/** The `$emitter` service, which makes an emitter. */
export type EmitterFactory = <Events extends object = Record<string, unknown>>() => Emitter<Events>;
