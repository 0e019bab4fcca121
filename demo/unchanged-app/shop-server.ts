import type { IHttpBackendService } from 'angular';

const PRODUCTS = ['Tea', 'Teapot', 'Tent', 'Toaster', 'Towel'];
const CUSTOMERS = ['Ash', 'Bay', 'Fern', 'Ivy', 'Rue'].map(
  (name, index) => ({ id: index + 1, name }),
);
const ACCOUNT = {
  shop: 'Finch & Co',
  owner: 'Alder',
  plan: 'Team',
};

export const PATHS = [
  'account',
  'customers',
  'stock',
  'products',
  'orders',
] as const;
export type Path = (typeof PATHS)[number];

type Answer = [status: number, body: string | object];

/** The old screen's backend. It reports its requests, since an interceptor also sees those that `share` saves. */
export class ShopServer {
  static $inject = ['$httpBackend'];

  onRequest?: (path: Path) => void;
  private stockRequests = 0;
  private orders = 0;

  constructor(private $httpBackend: IHttpBackendService) {
    this.serve('GET', 'account', () => [200, ACCOUNT]);
    this.serve(
      'GET',
      'customers',
      ({ pathname, searchParams }) => {
        const id = Number(pathname.split('/')[3]);
        const ids = searchParams.getAll('id').map(Number);
        return [
          200,
          id
            ? CUSTOMERS[id - 1]
            : CUSTOMERS.filter((each) => ids.includes(each.id)),
        ];
      },
    );
    this.serve('GET', 'stock', () =>
      ++this.stockRequests % 3 ? [503, ''] : [200, '128 items'],
    );
    this.serve('GET', 'products', ({ searchParams }) => {
      const query = (searchParams.get('q') ?? '').toLowerCase();
      const names = PRODUCTS.filter((name) =>
        name.toLowerCase().startsWith(query),
      );
      return [200, names.map((name) => ({ name }))];
    });
    this.serve('POST', 'orders', () => [
      201,
      { placed: ++this.orders },
    ]);
  }

  /** So that each visit meets the same server. */
  reset(): void {
    this.stockRequests = 0;
    this.orders = 0;
  }

  private serve(
    method: string,
    path: Path,
    answer: (url: URL) => Answer,
  ): void {
    this.$httpBackend
      .when(method, new RegExp(`^/shop/${path}\\b`))
      .respond((_method, url) => {
        this.onRequest?.(path);
        return [...answer(new URL(url, location.href)), {}, ''];
      });
  }
}
