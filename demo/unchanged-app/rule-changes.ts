import type {
  IDeferred,
  IHttpInterceptor,
  IHttpProvider,
  IHttpResponse,
  IPromise,
  IQService,
  IRequestConfig,
} from 'angular';
import { INTERNALS, type Internals } from '../../src/internals';

/**
 * An app sets its rules once. On this page the switch and the
 * devtools' trial change them at any moment, so the panel has to
 * know which ones are in force. Only the library's internals say.
 */
export class RuleChanges implements IHttpInterceptor {
  static $inject = [INTERNALS, '$q'];

  private rulesOfSearch = new WeakMap<IRequestConfig, unknown>();
  private lastSearch?: IRequestConfig;
  private visitEnd?: IDeferred<void>;

  constructor(
    private internals: Internals,
    private $q: IQService,
  ) {}

  /** A new object after each change, or `false` for no rules. */
  get rules(): unknown {
    return this.internals.share.setting;
  }

  /** Aborts the requests of the last visit, whose retries would be counted under the next rules. */
  startVisit(): void {
    this.visitEnd?.resolve();
    this.visitEnd = this.$q.defer();
  }

  // `$http` calls these three without a `this`.
  request = (config: IRequestConfig): IRequestConfig => {
    if (config.url.startsWith('/shop/'))
      config.timeout = this.visitEnd?.promise;
    if (config.url === '/shop/products') {
      this.rulesOfSearch.set(config, this.rules);
      this.lastSearch = config;
    }
    return config;
  };

  response = <T>(
    response: IHttpResponse<T>,
  ): IHttpResponse<T> | IPromise<never> =>
    this.isOutdated(response) ? this.never() : response;

  responseError = (
    failure: IHttpResponse<unknown>,
  ): IPromise<never> =>
    this.isOutdated(failure)
      ? this.never()
      : this.$q.reject(failure);

  /**
   * A rule knows only the searches that were sent under it. One from
   * before a change could arrive last, and make the new rule look broken.
   */
  private isOutdated({
    config,
  }: IHttpResponse<unknown>): boolean {
    return (
      this.rulesOfSearch.has(config) &&
      this.rulesOfSearch.get(config) !== this.rules &&
      config !== this.lastSearch
    );
  }

  private never(): IPromise<never> {
    return this.$q.defer<never>().promise;
  }
}

export function followRuleChanges(
  $httpProvider: IHttpProvider,
): void {
  $httpProvider.interceptors.push('RuleChanges');
}
