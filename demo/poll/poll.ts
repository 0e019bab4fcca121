import type {
  IComponentOptions,
  IHttpResponse,
  IHttpService,
  IScope,
} from 'angular';
import type { Poll, QUtils } from 'angularjs-q-utils';
import template from './poll.html';
import source from './poll.ts?shown';
import statusTemplate from './status.html';

interface Status {
  built: number;
}

class StatusController {
  static $inject = ['$http', '$qUtils', '$scope'];

  poll: Poll<IHttpResponse<Status>>;

  constructor(
    $http: IHttpService,
    $qUtils: QUtils,
    $scope: IScope,
  ) {
    // #region shown
    // It ends with the scope: no clean-up to forget.
    this.poll = $qUtils.poll(
      ({ canceled }) =>
        $http.get<Status>('/status', { timeout: canceled }),
      { interval: 2000, cancelOn: $scope },
    );
    // #endregion
  }
}

class PollController {
  source = source;
  open = false;
}

export const statusView: IComponentOptions = {
  template: statusTemplate,
  controller: StatusController,
};

export const pollPanel: IComponentOptions = {
  template,
  controller: PollController,
};
