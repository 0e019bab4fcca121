import type { IComponentOptions, IHttpService } from 'angular';
import type { QUtils, Queue } from 'angularjs-q-utils';
import template from './queue.html';

interface Job {
  id: number;
  urgent: boolean;
  state: 'waiting' | 'running' | 'done' | 'failed';
}

class QueueController {
  static $inject = ['$http', '$qUtils'];

  jobs: Job[] = [];
  queue: Queue<Job, unknown>;

  constructor($http: IHttpService, $qUtils: QUtils) {
    const send = (job: Job): unknown => {
      job.state = 'running';
      return $http.post(`/queue/${job.id}`, {});
    };
    // #region shown
    // At most two starts in any two seconds.
    this.queue = $qUtils.queue(send, {
      concurrency: 2,
      rate: { limit: 2, interval: 2000 },
      priority: (job) => (job.urgent ? 1 : 0),
    });
    // #endregion
  }

  // #region shown
  togglePause(): void {
    if (this.queue.paused) this.queue.resume();
    else this.queue.pause();
  }
  // #endregion

  addSix(): void {
    for (let count = 0; count < 6; count++)
      this.add({ urgent: false });
  }

  add({ urgent }: Pick<Job, 'urgent'>): void {
    if (!this.queue.pending) this.jobs = [];
    const id = this.jobs.length + 1;
    const job: Job = { id, urgent, state: 'waiting' };
    this.jobs.push(job);
    this.queue(job).then(
      () => (job.state = 'done'),
      () => (job.state = 'failed'),
    );
  }
}

export const jobQueue: IComponentOptions = {
  template,
  controller: QueueController,
};
