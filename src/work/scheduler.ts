import { Heap, type HeapItem, NOWHERE } from '../util/heap';
import type { RateWindow } from './rate';
import type { Runtime } from './runtime';

/** Something to start when its turn comes. */
export class Job implements HeapItem {
  position = NOWHERE;
  arrival = 0;
  started = false;
  /** Set while a scheduler holds the job. */
  lane: Lane | undefined = undefined;

  constructor(
    readonly start: () => void,
    readonly key = '',
    readonly priority = 0,
  ) {}
}

/** The jobs of one key. */
interface Lane extends HeapItem {
  running: number;
  waiting: Heap<Job>;
}

function goesFirst(one: Job, other: Job): boolean {
  return one.priority === other.priority
    ? one.arrival < other.arrival
    : one.priority > other.priority;
}

function hasFirstJob(one: Lane, other: Lane): boolean {
  return goesFirst(one.waiting.first()!, other.waiting.first()!);
}

export interface Limits {
  /** The most jobs of one key that run at once. Default `Infinity`. */
  concurrency?: number;
  /** Limits the starts of all keys together. */
  window?: RateWindow;
}

/** Decides when jobs start: by priority and then arrival, within its limits, and unless paused. */
export class Scheduler {
  running = 0;
  paused = false;
  private arrivals = 0;
  private lanes = new Map<string, Lane>();
  /** The lanes with a waiting job and room for it, so that a busy key holds up no other. */
  private ready = new Heap(hasFirstJob);
  private isAboutToStart = false;

  constructor(
    private runtime: Runtime,
    private limits: Limits = {},
  ) {}

  /** Starts the job now if it is next and the limits allow, and else when its turn comes. */
  add(job: Job): void {
    let lane = this.lanes.get(job.key);
    if (!lane) {
      lane = { position: NOWHERE, running: 0, waiting: new Heap(goesFirst) };
      this.lanes.set(job.key, lane);
    }
    job.lane = lane;
    job.arrival = this.arrivals++;
    lane.waiting.add(job);
    this.refile(lane);
    if (this.next() === job) this.start(job);
  }

  /** Withdraws a waiting job, or frees the slot of a running one. */
  remove(job: Job): void {
    const { lane } = job;
    if (!lane) return;
    job.lane = undefined;
    if (job.started) this.countRunning(lane, -1);
    else lane.waiting.remove(job);
    this.refile(lane);
    if (lane.running === 0 && !lane.waiting.first()) this.lanes.delete(job.key);
    if (this.ready.first()) this.startSoon();
  }

  pause(): void {
    this.paused = true;
  }

  resume(): void {
    this.paused = false;
    if (!this.isAboutToStart) this.startAll();
  }

  private next(): Job | undefined {
    if (this.paused || this.limits.window?.isFull()) return undefined;
    return this.ready.first()?.waiting.first();
  }

  private start(job: Job): void {
    const lane = job.lane!;
    job.started = true;
    lane.waiting.remove(job);
    this.countRunning(lane, 1);
    this.refile(lane);
    this.limits.window?.countStart(() => this.startAll());
    job.start();
  }

  private startAll(): void {
    for (let job = this.next(); job; job = this.next()) this.start(job);
  }

  /** A tick later, so that a cancellation has reached the waiting jobs before they could start. */
  private startSoon(): void {
    if (this.isAboutToStart) return;
    this.isAboutToStart = true;
    this.runtime.$q.when().then(() => {
      this.isAboutToStart = false;
      this.startAll();
    });
  }

  private countRunning(lane: Lane, change: number): void {
    lane.running += change;
    this.running += change;
  }

  /** Gives a lane that has changed its new place among the ready ones, if it has one. */
  private refile(lane: Lane): void {
    const { concurrency = Infinity } = this.limits;
    this.ready.remove(lane);
    if (lane.running < concurrency && lane.waiting.first()) this.ready.add(lane);
  }
}
