import { ANY_TIME } from '../cache/cache';
import type { Flight } from '../cache/flight';

/**
 * The flights of live queries with a `load`. A request that `load` starts late looks like any of the
 * app's requests, and yet must reach the server, so `share` serves nothing older while a `load` runs.
 */
export class RunningLoads {
  readonly flights = new Set<Flight>();

  /** The tick at which the newest of these flights began, or `ANY_TIME` if there is none. */
  newestSequence(): number {
    let newest = ANY_TIME;
    this.flights.forEach(({ sequence }) => (newest = Math.max(newest, sequence)));
    return newest;
  }
}
