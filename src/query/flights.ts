import type { Flight } from '../http-once/flight';
import type { Batch, Job } from './batch';
import type { LoadLoopGuard } from './load-loop-guard';
import { MultiMap } from './multi-map';

/** The requests in flight that live queries wait for. */
export class Flights {
  private waiters = new MultiMap<Flight, Job>();
  private held = new Set<Flight>();
  /** By the id of its queries, with how many of those wait for it. */
  private newest = new Map<string, { flight: Flight; count: number }>();

  constructor(
    private batch: Batch,
    private loopGuard: LoadLoopGuard,
  ) {}

  /** One that an interceptor holds does not count. */
  get count(): number {
    return this.waiters.size - this.held.size;
  }

  /** The one that queries with this id last began to wait for, unless it has ended or may never. */
  newestOf(queryId: string): Flight | undefined {
    const flight = this.newest.get(queryId)?.flight;
    return flight && !flight.isHeld && !flight.outcome ? flight : undefined;
  }

  /** Returns a function that removes it. `onHold` runs when an interceptor holds or releases it. */
  add(flight: Flight, queryId: string, isLoad: boolean, onHold: Job): (timedOut?: boolean) => void {
    const { waiters, loopGuard, newest } = this;
    if (isLoad) loopGuard.begin(flight);
    const known = newest.get(queryId);
    const wait = known?.flight === flight ? known : { flight, count: 0 };
    newest.set(queryId, wait);
    wait.count++;
    waiters.add(flight, onHold);
    return (timedOut) => {
      waiters.delete(flight, onHold);
      wait.count--;
      if ((timedOut || wait.count === 0) && newest.get(queryId) === wait) newest.delete(queryId);
      if (waiters.has(flight)) return;
      this.held.delete(flight);
      // A request that `load` starts last of all reaches the backend some ticks after its end.
      if (isLoad) this.batch.add(() => loopGuard.end(flight));
    };
  }

  onHoldChanged(flight: Flight): void {
    if (flight.isHeld && this.waiters.has(flight)) this.held.add(flight);
    else this.held.delete(flight);
    // Every failure is held for a few ticks, while it passes the interceptors.
    this.waiters.get(flight).forEach((onHold) => this.batch.add(onHold));
  }
}
