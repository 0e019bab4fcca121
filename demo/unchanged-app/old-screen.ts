// A screen in the old style. It knows nothing of the library.
import type { IHttpService, IScope, resource } from 'angular';

interface OldScope extends IScope {
  account?: unknown;
  id: number;
  customer?: unknown;
  stock?: string;
  placed?: number;
  hasFailed?: boolean;
  found?: { query: string; items?: unknown[] };
  search(query: string): void;
  order(): void;
}

AccountController.$inject = ['$scope', '$resource'];
CustomerController.$inject = ['$scope', '$http'];
OrderController.$inject = ['$scope', '$http'];
StockController.$inject = ['$scope', '$http'];
ProductsController.$inject = ['$scope', '$resource'];

export function AccountController(
  $scope: OldScope,
  $resource: resource.IResourceService,
): void {
  $resource('/shop/account').get(
    (account: unknown) => ($scope.account = account),
    () => ($scope.hasFailed = true),
  );
}

export function StockController(
  $scope: OldScope,
  $http: IHttpService,
): void {
  $http.get<string>('/shop/stock').then(
    ({ data }) => ($scope.stock = data),
    () => ($scope.hasFailed = true),
  );
}

// #region shown
// Some of the app's code, which stays as it is.
export function CustomerController(
  $scope: OldScope,
  $http: IHttpService,
): void {
  $http.get(`/shop/customers/${$scope.id}`).then(
    ({ data }) => ($scope.customer = data),
    () => ($scope.hasFailed = true),
  );
}

export function ProductsController(
  $scope: OldScope,
  $resource: resource.IResourceService,
): void {
  const Products = $resource('/shop/products');
  $scope.search = (query): void => {
    Products.query(
      { q: query },
      (items: unknown[]) => {
        $scope.found = { query, items };
      },
      () => ($scope.found = { query }),
    );
  };
}
// #endregion

export function OrderController(
  $scope: OldScope,
  $http: IHttpService,
): void {
  $scope.order = (): void => {
    $scope.hasFailed = false;
    $http
      .post<{ placed: number }>('/shop/orders', {
        product: 'Tea',
      })
      .then(
        ({ data }) => ($scope.placed = data.placed),
        () => ($scope.hasFailed = true),
      );
  };
}
