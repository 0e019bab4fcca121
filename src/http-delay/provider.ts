import type { IServiceProvider, auto } from 'angular';
import { check, NUMBER } from '../util/args';
import { decorateLast } from '../util/decorate';
import { deepCopy } from '../util/deep-copy';
import { delayBackend, type Network } from './decorator';
import { seededRandom } from './random';
import { rulesOf, WHERE } from './rules';
import type { DelaySetting, HttpDelay, HttpDelayProvider } from './types';

export function createHttpDelayProvider(
  providers: auto.IInjectorService,
): HttpDelayProvider & IServiceProvider {
  const network: Network = { rules: [], random: seededRandom() };
  let setting: DelaySetting | undefined;
  let lastSeed: number | undefined;

  function set(next: DelaySetting | undefined): void {
    const copy = deepCopy(next);
    network.rules = rulesOf(copy);
    setting = copy;
  }

  function seed(next: number): void {
    check(WHERE, 'seed', next, NUMBER);
    network.random = seededRandom((lastSeed = next));
  }

  function $get(): HttpDelay {
    const configuredSetting = setting;
    const configuredSeed = lastSeed;
    return {
      set,
      seed,
      get: () => deepCopy(setting),
      reset(): void {
        set(configuredSetting);
        network.random = seededRandom(configuredSeed);
      },
    };
  }

  decorateLast(providers, '$httpBackend', (backend, $injector) =>
    delayBackend(backend, $injector, network),
  );
  return { set, seed, $get };
}
