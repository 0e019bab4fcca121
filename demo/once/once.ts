import type { IComponentOptions, IScope } from 'angular';
import type {
  HttpOnce,
  QUtils,
  Tracked,
} from 'angularjs-q-utils';
import type { RequestCounts } from '../network/request-counts';
import template from './once.html';
import source from './once.ts?shown';
import widgetTemplate from './widget.html';

class WidgetController {
  static $inject = ['$httpOnce', '$qUtils', '$scope'];

  field!: string;
  profile?: Tracked<unknown>;

  constructor(
    private $httpOnce: HttpOnce,
    private $qUtils: QUtils,
    private $scope: IScope,
  ) {}

  // #region shown
  // Each widget makes its own request.
  $onChanges(): void {
    this.profile = this.$qUtils.track(
      this.$httpOnce('/profile', {
        select: this.field,
        cancelOn: this.$scope,
      }),
    );
  }
  // #endregion
}

class OnceController {
  static $inject = ['$httpOnce', 'RequestCounts'];

  source = source;
  version = 1;

  constructor(
    private $httpOnce: HttpOnce,
    readonly counts: RequestCounts,
  ) {}

  // #region shown
  // A new version makes all three fetch again.
  refresh(): void {
    this.$httpOnce.invalidate('/profile');
    this.version++;
  }
  // #endregion
}

export const profileWidget: IComponentOptions = {
  template: widgetTemplate,
  controller: WidgetController,
  bindings: { label: '@', field: '@', version: '<' },
};

export const oncePanel: IComponentOptions = {
  template,
  controller: OnceController,
};
