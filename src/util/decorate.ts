import type { auto } from 'angular';
import { type Callback, type Dictionary, isFunction } from './values';

/**
 * Runs `configure` after every module's config blocks and before any service exists, which is when
 * a decorator of `$injector` runs. AngularJS 1.4 has no such moment, so there it runs now.
 */
function afterConfig(providers: auto.IInjectorService, configure: () => void): void {
  if (!providers.has('$injectorProvider')) return configure();
  providers.get<auto.IProvideService>('$provide').decorator('$injector', [
    '$delegate',
    ($injector: unknown): unknown => {
      configure();
      return $injector;
    },
  ]);
}

/** Members are forwarded, not copied, because some change: a spy's count of calls, for one. */
export function keepMembers(wrapper: object, original: object): object {
  const service = original as Dictionary;
  Object.keys(service).forEach((name) => {
    Object.defineProperty(wrapper, name, {
      get: () => service[name],
      set: (value: unknown) => (service[name] = value),
      configurable: true,
      enumerable: true,
    });
  });
  return Object.setPrototypeOf(wrapper, service) as object;
}

/** Wraps a service that is a function, outside every other decorator, whatever the module order. */
export function decorateLast(
  providers: auto.IInjectorService,
  name: string,
  wrap: (service: Callback, $injector: auto.IInjectorService) => Callback,
): void {
  afterConfig(providers, () => {
    providers
      .get<auto.IProvideService>('$provide')
      .decorator(name, [
        '$delegate',
        '$injector',
        (service: Dictionary, $injector: auto.IInjectorService): unknown =>
          isFunction(service) ? keepMembers(wrap(service, $injector), service) : service,
      ]);
  });
}
