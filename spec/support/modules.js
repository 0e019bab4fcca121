// Small modules for `boot`, annotated for `strictDi`.

/** A config block. What `configure` returns is dropped, or the injector would run it. */
export const config = (name, configure) => [name, (provider) => void configure(provider)];

export const withValue = (name, value) =>
  config('$provide', ($provide) => $provide.value(name, value));

export const withFactory = (name, factory) =>
  config('$provide', ($provide) => $provide.factory(name, factory));

export const withDecorator = (name, decorator) =>
  config('$provide', ($provide) => $provide.decorator(name, ['$delegate', decorator]));

export const withInterceptor = (factory) =>
  config('$httpProvider', ({ interceptors }) => interceptors.push(['$injector', factory]));

export const intercepting = (interceptor) => withInterceptor(() => interceptor);

export const invalidatingOnWrite = config('$httpOnceProvider', (provider) =>
  provider.invalidateOnWrite(true),
);

export const withOnceDefaults = (defaults) =>
  config('$httpOnceProvider', (provider) => Object.assign(provider.defaults, defaults));

/** AngularJS 1.4 marks an anonymous module with a number, which another has in the next injector. */
export const unmarked = (modules) =>
  modules.map((each) => (Array.isArray(each) ? [...each] : each));
