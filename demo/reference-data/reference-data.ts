import type {
  IComponentOptions,
  IHttpService,
  IPromise,
  resource,
} from 'angular';
import type { QUtils, Tracked } from 'angularjs-q-utils';
import type { RequestCounts } from '../network/request-counts';
import template from './reference-data.html';
import source from './reference-data.ts?shown';

type Colors = resource.IResourceArray<unknown>;

class ReferenceDataController {
  static $inject = [
    '$http',
    '$qUtils',
    '$resource',
    'RequestCounts',
  ];

  source = source;
  wanted = { user: true, pricing: false, billing: false };
  colors?: Tracked<Colors>;
  account?: Tracked<unknown>;
  loadColors: () => void;
  loadAccount: () => void;
  forget: () => void;

  constructor(
    $http: IHttpService,
    $qUtils: QUtils,
    $resource: resource.IResourceService,
    readonly counts: RequestCounts,
  ) {
    const get = (url: string): IPromise<string> =>
      $http
        .get<{ summary: string }>(url)
        .then(({ data }) => data.summary);

    // #region shown
    // Every caller gets the same live array.
    const Color = $resource('/colors/:id');
    const colors = $qUtils.once(() => Color.query());

    // Fetches only the wanted parts, each once.
    const account = $qUtils.loader({
      user: () => get('/account/user'),
      pricing: () => get('/account/pricing'),
      billing: () => get('/account/billing'),
    });

    this.forget = (): void => {
      colors.clear();
      account.invalidate();
    };
    // #endregion

    this.loadColors = (): void => {
      this.colors = $qUtils.track(colors());
    };
    this.loadAccount = (): void => {
      this.account = $qUtils.track(account.load(this.wanted));
    };
  }
}

export const referenceDataPanel: IComponentOptions = {
  template,
  controller: ReferenceDataController,
};
