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
import type { Contact } from './sample-data';

const PAGE_SIZE = 5;

const urlOf = (id: number): string => `/contacts/${id}`;
const idOf = ({ id }: Contact): number => id;

/**
 * What the address book reads and writes. As a service it lives
 * as long as the app, so its queries need no `cancelOn`.
 */
export class Contacts {
  static $inject = ['$http', '$query', '$mutation', '$rootScope'];

  search = '';
  page = 1;
  chosenId?: number;
  list: LiveQuery<Contact[]>;
  chosen: LiveQuery<Contact>;
  save: Mutate<Contact, IHttpResponse<Contact>>;
  remove: Mutate<Contact, unknown>;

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
        debounce: 200,
      },
    );
    this.chosen = $query(
      () => this.chosenId && urlOf(this.chosenId),
    );

    // Shown at once, rolled back on a failure. One
    // queue, so a delete cannot overtake a save.
    const inOrder = { queue: 'contacts', key: idOf };
    this.save = $mutation(
      (draft) => $http.put<Contact>(urlOf(draft.id), draft),
      {
        ...inOrder,
        optimistic: (draft, show) =>
          show.patch('/contacts', draft),
        // The server's record, in place of a refetch.
        commit: (response, show) =>
          show.patch('/contacts', response.data),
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

  startOver(): void {
    this.search = '';
    this.page = 1;
    this.chosenId = undefined;
  }
}
