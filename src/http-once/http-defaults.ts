import type { IHttpProvider, IHttpProviderDefaults, IHttpService } from 'angular';
import { type Callback, listOf } from '../util/values';

/** What shapes the requests of `$http`. */
export interface HttpDefaults {
  /** The live object, which apps edit in place. */
  readonly values: IHttpProviderDefaults;
  /** Whether a request transform is AngularJS's own, whose result depends on the data alone. */
  isBuiltIn(transform: Callback): boolean;
}

export function readHttpDefaults($http: IHttpService, provider: IHttpProvider): HttpDefaults {
  // The app may have replaced the transform before this module was loaded, but not in a new provider.
  const Provider = provider.constructor as new () => Partial<IHttpProvider>;
  const builtIn = listOf(new Provider().defaults?.transformRequest).map(String);
  return {
    // A decorator of `$http` need not copy its members.
    values: $http.defaults ?? provider.defaults,
    isBuiltIn: (transform) => builtIn.indexOf(String(transform)) >= 0,
  };
}
