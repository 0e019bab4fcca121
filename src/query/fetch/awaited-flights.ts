import type { Flight } from '../../cache/flight';
import type { Batch, Job } from './batch';
import type { LoadLoopGuard } from './load-loop-guard';
import { MultiMap } from './multi-map';

/** The requests in flight that live queries wait for. */
export class AwaitedFlights {
  private holdListeners = new MultiMap<Flight, Job>();
  private held = new Set<Flight>();

  constructor(
    private batch: Batch,
    private loopGuard: LoadLoopGuard,
  ) {}

  /** `$query.fetching`. A request whose failure an interceptor holds does not count. */
  get count(): number {
    return this.holdListeners.size - this.held.size;
  }

  /** Notes that a query waits for a request. Returns a function to call when the query stops waiting. */
  add(flight: Flight, isLoad: boolean, onHoldChanged: Job): () => void {
    const { holdListeners, loopGuard } = this;
    if (isLoad) loopGuard.begin(flight);
    holdListeners.add(flight, onHoldChanged);
    return () => {
      holdListeners.delete(flight, onHoldChanged);
      if (holdListeners.has(flight)) return;
      this.held.delete(flight);
      // A request that `load` starts as its last step reaches the backend some ticks after `load` ends.
      if (isLoad) this.batch.add(() => loopGuard.end(flight));
    };
  }

  /** An interceptor has begun or ceased to hold the failure of a request. */
  onHoldChanged(flight: Flight): void {
    if (flight.isHeld && this.holdListeners.has(flight)) this.held.add(flight);
    else this.held.delete(flight);
    // Every failure is held for a few ticks while it passes the interceptors, so queries look later.
    this.holdListeners.get(flight).forEach((listener) => this.batch.add(listener));
  }
}
