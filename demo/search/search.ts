import type {
  IComponentOptions,
  IHttpService,
  IPromise,
} from 'angular';
import type { QUtils } from 'angularjs-q-utils';
import { describeFailure } from '../shell/failure';
import template from './search.html';
import source from './search.ts?shown';

interface Found {
  query: string;
  text: string;
  hasFailed?: boolean;
}

class SearchController {
  static $inject = ['$http', '$qUtils'];

  source = source;
  query = '';
  plain?: Found;
  fixed?: Found;
  search: () => void;
  typeForMe: () => unknown;

  constructor(
    private $http: IHttpService,
    $qUtils: QUtils,
  ) {
    const find = this.find.bind(this);
    // #region shown
    const findLatest = $qUtils.latest(
      (query: string, { canceled }) =>
        find(query, { timeout: canceled }),
    );

    this.search = (): void => {
      // The bug: whichever response comes last wins.
      find(this.query).then((found) => {
        this.plain = found;
      });
      // The fix: a new call aborts the one before.
      findLatest(this.query).then((found) => {
        this.fixed = found;
      });
    };
    // #endregion

    const type = (query: string): IPromise<void> => {
      this.query = query;
      this.search();
      return $qUtils.delay(150);
    };
    this.typeForMe = $qUtils.exclusive(() =>
      $qUtils.map(['m', 'ma', 'mar'], type, { concurrency: 1 }),
    );
  }

  isWrong(found?: Found): boolean {
    return (
      !!found && (!!found.hasFailed || found.query !== this.query)
    );
  }

  verdictOn({ query, hasFailed }: Found): string {
    if (hasFailed) return '✕ The search failed';
    return query === this.query ? '✓ Results' : '✕ Stale results';
  }

  private find(
    query: string,
    config?: { timeout: IPromise<void> },
  ): IPromise<Found> {
    return this.$http
      .get<{ name: string }[]>('/cities', {
        params: { q: query },
        ...config,
      })
      .then(
        ({ data }) => ({
          query,
          text:
            data.map(({ name }) => name).join(', ') ||
            'No city matches',
        }),
        (reason) => ({
          query,
          text: describeFailure(reason),
          hasFailed: true,
        }),
      );
  }
}

export const searchPanel: IComponentOptions = {
  template,
  controller: SearchController,
};
