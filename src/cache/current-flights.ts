import type { Flight } from './flight';
import type { RequestKey } from './request-key';

/** The requests in flight whose responses may be cached. Any other request in flight is "detached". */
export class CurrentFlights {
  readonly all = new Set<Flight>();
  private newestByHash = new Map<string, Flight>();

  /** The flight that a new caller of this request would join. */
  newest({ hash }: RequestKey): Flight | undefined {
    return this.newestByHash.get(hash);
  }

  /** An older flight of the same request is detached, unless `keepsOverlapped`. */
  add(flight: Flight, keepsOverlapped: boolean | undefined): void {
    const older = this.newest(flight.requestKey);
    if (keepsOverlapped) flight.overlapped = older;
    else if (older) this.detach(older);
    this.all.add(flight);
    this.newestByHash.set(flight.requestKey.hash, flight);
  }

  /** Returns whether the flight was still current. */
  detach(flight: Flight): boolean {
    const { requestKey } = flight;
    if (this.newest(requestKey) === flight) this.newestByHash.delete(requestKey.hash);
    return this.all.delete(flight);
  }

  /** Detaches a flight that has ended, and the older flights that it has overtaken. Returns whether it was current. */
  end(flight: Flight): boolean {
    for (let older = flight.overlapped; older; older = older.overlapped) this.detach(older);
    flight.overlapped = undefined;
    return this.detach(flight);
  }
}
