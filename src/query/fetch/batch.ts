import type { Utils } from '../../http-once/utils';
import { keysOf } from '../../util/sets';

export type Job = () => void;

/**
 * Runs jobs after all the promise callbacks of this digest, so that many invalidations cause one fetch.
 * A watcher would also run then, but it would miss the digest of a single scope, and count towards `infdig`.
 */
export class Batch {
  private jobs = new Set<Job>();

  constructor(
    private utils: Utils,
    private beforeJobs: Job,
  ) {}

  /** A job that is already waiting runs once. */
  add(job: Job): void {
    if (this.jobs.size === 0) this.utils.afterQueuedTicks(() => this.run());
    this.jobs.add(job);
  }

  private run(): void {
    this.beforeJobs();
    const jobs = keysOf(this.jobs);
    this.jobs.clear();
    jobs.forEach((job) => job());
  }
}
