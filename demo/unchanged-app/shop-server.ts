import type { IHttpBackendService } from 'angular';

const PRODUCTS = ['Tea', 'Teapot', 'Tent', 'Toaster', 'Towel'];
const ACCOUNT = {
  shop: 'Finch & Co',
  owner: 'Alder',
  plan: 'Team',
};

export type Counts = Record<
  'account' | 'stock' | 'products',
  number
>;

const noCounts = (): Counts => ({
  account: 0,
  stock: 0,
  products: 0,
});

/** The old screen's backend. It counts for itself, since an interceptor also sees what `share` saves. */
export class ShopServer {
  static $inject = ['$httpBackend'];

  counts = noCounts();

  constructor($httpBackend: IHttpBackendService) {
    $httpBackend.whenGET('/shop/account').respond(() => {
      this.counts.account++;
      return [200, ACCOUNT, {}, 'OK'];
    });
    $httpBackend
      .whenGET('/shop/stock')
      .respond(() =>
        ++this.counts.stock % 3
          ? [503, '', {}, 'Service Unavailable']
          : [200, '128 items', {}, 'OK'],
      );
    $httpBackend
      .whenGET(/^\/shop\/products/)
      .respond((_method, url) => {
        const query =
          new URL(url, location.href).searchParams.get('q') ?? '';
        const names = PRODUCTS.filter((name) =>
          name.toLowerCase().startsWith(query.toLowerCase()),
        );
        this.counts.products++;
        return [200, names.map((name) => ({ name })), {}, 'OK'];
      });
  }

  /** Returns the new counts, which go on until the next call. */
  countAnew(): Counts {
    return (this.counts = noCounts());
  }
}
