import type { Flight } from '../../cache/flight';
import type { Batch, Job } from './batch';
import type { LoadLoopGuard } from './load-loop-guard';
import { MultiMap } from './multi-map';

/** The requests in flight that live queries wait for. */
export class AwaitedFlights {
  private holdListeners = new MultiMap<Flight, Job>();

  constructor(
    private batch: Batch,
    private loopGuard: LoadLoopGuard,
  ) {}

  /** `$query.fetching`. A request whose failure an interceptor holds does not count. */
  count(): number {
    return this.holdListeners.keys().filter(({ isHeld }) => !isHeld).length;
  }

  /** Notes that a query waits for a request. Returns a function to call when the query stops waiting. */
  add(flight: Flight, isLoad: boolean, onHoldChanged: Job): () => void {
    const { holdListeners, loopGuard } = this;
    if (isLoad) loopGuard.begin(flight);
    holdListeners.add(flight, onHoldChanged);
    return () => {
      holdListeners.delete(flight, onHoldChanged);
      // A request that `load` starts as its last step reaches the backend some ticks after `load` ends.
      if (isLoad && !holdListeners.has(flight)) this.batch.add(() => loopGuard.end(flight));
    };
  }

  /** An interceptor has begun or ceased to hold the failure of a request. */
  onHoldChanged(flight: Flight): void {
    // Every failure is held for a few ticks while it passes the interceptors, so queries look later.
    this.holdListeners.get(flight).forEach((listener) => this.batch.add(listener));
  }
}
