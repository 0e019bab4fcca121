import type { IServiceProvider, auto } from 'angular';
import { check, NUMBER } from '../util/args';
import { decorateLast } from '../util/decorate';
import { deepCopy } from '../util/deep-copy';
import { isFunction } from '../util/values';
import { delayBackend, type Network } from './decorator';
import { seededRandom } from './random';
import { rulesOf, WHERE } from './rules';
import type { DelaySetting, HttpDelay, HttpDelayProvider } from './types';

export function createHttpDelayProvider(
  providers: auto.IInjectorService,
): HttpDelayProvider & IServiceProvider {
  const network: Network = { rules: [], random: seededRandom() };
  const configured: { setting?: DelaySetting; seed?: number } = {};
  let setting: DelaySetting | undefined;
  let isDecorated = false;

  function set(next: DelaySetting | undefined): void {
    const copy = deepCopy(next);
    network.rules = rulesOf(copy);
    setting = copy;
  }

  function seed(next: number): void {
    check(WHERE, 'seed', next, NUMBER);
    network.random = seededRandom(next);
  }

  function $get($injector: auto.IInjectorService): HttpDelay {
    function checkDecorated(wanted: DelaySetting | undefined): void {
      if (wanted === undefined || !isFunction($injector.get('$httpBackend')) || isDecorated) return;
      throw new Error(
        `[$qUtils:late] ${WHERE}: $httpBackend was made without qUtils, so nothing can be delayed. ` +
          'Load qUtils when the app starts, and before AngularJS 1.5 after any module that replaces $httpBackend',
      );
    }

    checkDecorated(setting);
    return {
      set(next): void {
        checkDecorated(next);
        set(next);
      },
      seed,
      get: () => deepCopy(setting),
      reset(): void {
        set(configured.setting);
        network.random = seededRandom(configured.seed);
      },
    };
  }

  decorateLast(providers, '$httpBackend', (backend, $injector) => {
    isDecorated = true;
    return delayBackend(backend, $injector, network);
  });

  return {
    set(next): void {
      set(next);
      configured.setting = setting;
    },
    seed(next): void {
      seed(next);
      configured.seed = next;
    },
    $get: ['$injector', $get],
  };
}
