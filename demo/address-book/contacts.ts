import type {
  IHttpResponse,
  IHttpService,
  IRootScopeService,
} from 'angular';
import type {
  LiveQuery,
  Mutate,
  Mutation,
  Query,
} from 'angularjs-q-utils/query';
import type { Changes, Contact } from './sample-data';

const PAGE_SIZE = 5;

const urlOf = (id: number): string => `/contacts/${id}`;
const idOf = ({ id }: Changes): number => id;

/**
 * What the address book reads and writes. As a service it lives
 * as long as the app, so its queries need no `cancelOn`.
 */
export class Contacts {
  static $inject = ['$http', '$query', '$mutation', '$rootScope'];

  search = '';
  page = 1;
  chosenId?: number;
  /** What the rows on the screen were fetched for. */
  shown = { search: '', page: 1 };
  list: LiveQuery<Contact[]>;
  chosen: LiveQuery<Contact>;
  save: Mutate<Changes, IHttpResponse<Contact>>;
  remove: Mutate<Changes, unknown>;

  constructor(
    $http: IHttpService,
    $query: Query,
    $mutation: Mutation,
    $rootScope: IRootScopeService,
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
      {
        keepPrevious: true,
        // A page seen before shows while it refetches.
        keepStale: true,
      },
    );
    this.chosen = $query(
      () => this.chosenId && urlOf(this.chosenId),
    );

    // Shown at once, rolled back on a failure. One
    // queue, so a delete cannot overtake a save.
    const inOrder = { queue: 'contacts', key: idOf };
    this.save = $mutation(
      // Only the changed fields, so that it
      // cannot undo another tab's save.
      (changes) =>
        $http.patch<Contact>(urlOf(changes.id), changes),
      {
        ...inOrder,
        optimistic: (changes, show) =>
          show.patch('/contacts', changes),
        // The server's record, in place of a refetch.
        commit: (response, show) =>
          show.patch('/contacts', response.data),
        // But only the server knows what a search finds.
        invalidates: /^\/contacts\?.*\bq=[^&]/,
      },
    );
    this.remove = $mutation(
      (contact) => $http.delete(urlOf(contact.id)),
      {
        ...inOrder,
        optimistic: (contact, show) =>
          show.remove('/contacts', contact.id),
      },
    );
    // #endregion

    // A delete, here or in another tab, can empty the last page.
    $rootScope.$watch(() => {
      const { value, previous } = this.list;
      if (value && !previous) {
        this.shown = { search: this.search, page: this.page };
        this.page = Math.min(this.page, this.pageCount);
      }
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

  startOver(): void {
    this.search = '';
    this.page = 1;
    this.chosenId = undefined;
  }
}
