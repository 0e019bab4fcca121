import type { IComponentOptions, IHttpService } from 'angular';
import type { QUtils } from 'angularjs-q-utils';
import { describeFailure } from '../shell/failure';
import template from './retry.html';
import source from './retry.ts?shown';

class RetryController {
  static $inject = ['$http', '$qUtils'];

  source = source;
  lines: string[] = [];
  fetchReport: () => unknown;

  constructor($http: IHttpService, $qUtils: QUtils) {
    const note = (line: string): number => this.lines.push(line);
    const noteFailure = (
      error: unknown,
      attempt: number,
    ): number =>
      note(`✕ Attempt ${attempt}: ${describeFailure(error)}`);

    // #region shown
    // `exclusive`: a double click fetches once.
    this.fetchReport = $qUtils.exclusive(() => {
      this.lines = [];
      return $qUtils
        .retry(() => $http.get<string>('/flaky'), {
          minTimeout: 500,
          onFailedAttempt: noteFailure,
        })
        .then(({ data }) => note(`✓ ${data}`))
        .catch(() => note('Gave up'));
    });
    // #endregion
  }
}

export const retryPanel: IComponentOptions = {
  template,
  controller: RetryController,
};
