import { Flight } from '../cache/flight';
import type { Respond } from '../http-tap/backend';
import { Caller, type CallerServices } from './caller';
import { copyOf } from './responses';
import type { SharedKey } from './shared-key';

/** Lets a write under an `exclusive` rule join the same write, while that is the last one and in flight. */
export class ExclusiveWrites {
  private last: Flight | undefined;

  constructor(private services: CallerServices) {}

  /** Another write or `clear()` has come, after which the same write means something new. */
  forget(): void {
    this.last = undefined;
  }

  /** Returns whether the write joined another. */
  serve(
    key: SharedKey,
    timeout: unknown,
    respond: Respond,
    send: (respond: Respond, timeout: unknown) => void,
  ): boolean {
    const { runtime } = this.services;
    const caller = new Caller(this.services, respond);
    if (timeout) caller.startTimeout(timeout);
    if (caller.hasOutcome) return false;
    const joined = this.last?.requestKey.hash === key.hash ? this.last : undefined;
    const flight = joined ?? new Flight(key, 0, 0);
    caller.leave = flight.join(({ raw }) => caller.receive(copyOf(raw!)));
    if (joined) return true;

    const forget = (): unknown => this.last === flight && this.forget();
    // A caller without a timeout never leaves.
    const stop = timeout ? runtime.$q.defer() : undefined;
    flight.onAbandoned = (): void => {
      forget();
      stop?.resolve();
    };
    this.last = flight;
    try {
      send((raw) => {
        forget();
        flight.outcome = { raw };
        runtime.inDigest(() => flight.notify());
      }, stop?.promise);
    } catch (error) {
      caller.withdraw();
      throw error;
    }
    return false;
  }
}
