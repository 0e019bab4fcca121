import type {
  IComponentOptions,
  IHttpService,
  IPromise,
} from 'angular';
import type {
  CancelOptions,
  Progress,
  QUtils,
  TaskContext,
} from 'angularjs-q-utils';
import { describeFailure } from '../shell/failure';
import template from './jobs.html';
import source from './jobs.ts?shown';
import queueSource from './queue.ts?shown';

type Shape = 'sequence' | 'parallel' | 'limited';

class JobsController {
  static $inject = ['$http', '$qUtils'];

  source = `${source}\n\n${queueSource}`;
  ids = [1, 2, 3, 4, 5, 6];
  done = 0;
  message = 'Not started';
  private abort?: AbortController;

  constructor(
    private $http: IHttpService,
    private $qUtils: QUtils,
  ) {}

  start(shape: Shape): void {
    this.cancel();
    const abort = (this.abort = new AbortController());
    const report = (message: string): void => {
      if (this.abort === abort) this.message = message;
    };
    this.done = 0;
    report('Running');
    this.run(shape, { cancelOn: abort.signal }).then(
      () => report('Finished'),
      (reason) =>
        report(
          this.$qUtils.isCanceled(reason)
            ? 'Cancelled'
            : describeFailure(reason),
        ),
      ({ done }: Progress) => (this.done = done),
    );
  }

  cancel(): void {
    this.abort?.abort();
  }

  private run(
    shape: Shape,
    { cancelOn }: CancelOptions,
  ): IPromise<unknown> {
    const { $http, $qUtils, ids } = this;
    const get = (
      id: number,
      { canceled }: TaskContext,
    ): IPromise<unknown> =>
      $http.get(`/jobs/${id}`, { timeout: canceled });

    // #region shown
    switch (shape) {
      case 'sequence':
        return $qUtils.sequence(
          ids.map((id) => (_, context) => get(id, context)),
          { cancelOn },
        );
      case 'parallel':
        return $qUtils.parallel(
          ids.map((id) => (context) => get(id, context)),
          { cancelOn },
        );
      case 'limited':
        return $qUtils.map(
          ids,
          (id, _, context) => get(id, context),
          { concurrency: 2, cancelOn },
        );
    }
    // #endregion
  }
}

export const jobsPanel: IComponentOptions = {
  template,
  controller: JobsController,
};
