import type { Flight } from '../../cache/flight';
import type { Batch, Job } from './batch';
import type { LoadLoopGuard } from './load-loop-guard';
import { MultiMap } from './multi-map';

/** The requests in flight that live queries wait for. */
export class Flights {
  private waiters = new MultiMap<Flight, Job>();
  private held = new Set<Flight>();

  constructor(
    private batch: Batch,
    private loopGuard: LoadLoopGuard,
  ) {}

  /** One that an interceptor holds does not count. */
  get count(): number {
    return this.waiters.size - this.held.size;
  }

  /** Returns a function that removes it. `onHold` runs when an interceptor holds or releases it. */
  add(flight: Flight, isLoad: boolean, onHold: Job): () => void {
    const { waiters, loopGuard } = this;
    if (isLoad) loopGuard.begin(flight);
    waiters.add(flight, onHold);
    return () => {
      waiters.delete(flight, onHold);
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
