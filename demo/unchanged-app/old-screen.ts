// A screen in the old style. It knows nothing of the library.
import type { IHttpService, IScope, resource } from 'angular';

interface OldScope extends IScope {
  account?: unknown;
  stock?: string;
  hasFailed?: boolean;
  found?: { query: string; items: unknown[] };
  search(query: string): void;
}

AccountController.$inject = ['$scope', '$resource'];
StockController.$inject = ['$scope', '$http'];
ProductsController.$inject = ['$scope', '$resource'];

// #region shown
// The app's own code, which stays as it is.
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

export function ProductsController(
  $scope: OldScope,
  $resource: resource.IResourceService,
): void {
  const Products = $resource('/shop/products');
  $scope.search = (query): void => {
    Products.query(
      { q: query },
      (items: unknown[]) => ($scope.found = { query, items }),
      () => ($scope.found = undefined),
    );
  };
}
// #endregion
