import type { IHttpService, IScope } from 'angular';
import type {
  LiveQuery,
  Mutate,
  Mutation,
  Query,
} from 'angularjs-q-utils/query';
import type { Contact } from './sample-data';

const PAGE_SIZE = 5;

const urlOf = (id: number): string => `/contacts/${id}`;

/** What the address book reads and writes. */
export class Contacts {
  static $inject = ['$http', '$query', '$mutation', '$scope'];

  search = '';
  page = 1;
  chosenId?: number;
  list: LiveQuery<Contact[]>;
  chosen: LiveQuery<Contact>;
  save: Mutate<Contact, unknown>;
  remove: Mutate<Contact, unknown>;

  constructor(
    $http: IHttpService,
    $query: Query,
    $mutation: Mutation,
    $scope: IScope,
  ) {
    // #region shown
    // Data that the template follows.
    this.list = $query(
      () => ({
        url: '/contacts',
        params: {
          q: this.search,
          _page: this.page,
          _limit: PAGE_SIZE,
        },
      }),
      { keepPrevious: true, debounce: 200, cancelOn: $scope },
    );
    this.chosen = $query(
      () => this.chosenId && urlOf(this.chosenId),
      { cancelOn: $scope },
    );

    // Shown at once, taken back on a failure.
    this.save = $mutation(
      (draft) => $http.put(urlOf(draft.id), draft),
      {
        optimistic: (draft, show) =>
          show.patch('/contacts', draft),
      },
    );
    this.remove = $mutation(({ id }) => $http.delete(urlOf(id)), {
      optimistic: ({ id }, show) => show.remove('/contacts', id),
    });
    // #endregion

    // A delete, here or in another tab, can empty the last page.
    $scope.$watch(() => {
      const { value, previous } = this.list;
      if (value && !previous)
        this.page = Math.min(this.page, this.pageCount);
      return this.page;
    });
  }

  get total(): number {
    return Number(this.list.headers('X-Total-Count'));
  }

  get pageCount(): number {
    return Math.max(1, Math.ceil(this.total / PAGE_SIZE));
  }

  turnTo(page: number): void {
    if (page >= 1 && page <= this.pageCount) this.page = page;
  }

  showFirstPage(): void {
    this.search = '';
    this.page = 1;
    this.chosenId = undefined;
  }
}
