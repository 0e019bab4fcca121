import type { Moment, Sample } from './sample';

const MOST_EVENTS = 10000;

/** A request that may be a write has begun or ended. */
export interface WriteEvent {
  readonly sample: Sample;
  readonly isStart: boolean;
}

/** The writes of the whole app in their order, since a write to any path drops cached responses. */
export class WriteLog {
  private events: WriteEvent[] = [];
  private forgotten = 0;

  get count(): number {
    return this.forgotten + this.events.length;
  }

  add(event: WriteEvent): void {
    if (this.events.push(event) > MOST_EVENTS)
      this.forgotten += this.events.splice(0, MOST_EVENTS / 2).length;
  }

  /** Whether an event between two moments passes the test. One that is forgotten may have. */
  hasBetween(from: Moment, to: Moment, test: (event: WriteEvent) => boolean): boolean {
    const { events, forgotten } = this;
    for (let index = from.writes; index < to.writes; index++)
      if (index < forgotten || test(events[index - forgotten])) return true;
    return false;
  }
}
