import type { IRootScopeService } from 'angular';
import { afterQueuedTicks } from '../../util/angular-private';
import { keysOf } from '../../util/sets';

export type Job = () => void;

/**
 * Runs jobs once every promise of this digest has had its turn, so that they see all that those did.
 * A watcher would do that too, but not in the digest of one scope, and only ten times in a row.
 */
export class Batch {
  private jobs = new Set<Job>();

  constructor(
    private $rootScope: IRootScopeService,
    private beforeJobs: Job,
  ) {}

  /** A job that is already waiting runs once. */
  add(job: Job): void {
    if (this.jobs.size === 0) afterQueuedTicks(this.$rootScope, () => this.run());
    this.jobs.add(job);
  }

  private run(): void {
    this.beforeJobs();
    const jobs = keysOf(this.jobs);
    this.jobs.clear();
    jobs.forEach((job) => job());
  }
}
