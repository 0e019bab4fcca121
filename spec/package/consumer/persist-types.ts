// Compiled against the installed package, never run.
import type { auto, IPromise } from 'angular';
import qUtilsPersist, { type HttpPersist } from 'angularjs-q-utils/persist';

/** As localForage declares itself. */
interface Forage {
  getItem<T>(key: string, callback?: (error: unknown, value: T | null) => void): Promise<T | null>;
  setItem<T>(key: string, value: T, callback?: (error: unknown, value: T) => void): Promise<T>;
  removeItem(key: string, callback?: (error: unknown) => void): Promise<void>;
  keys(callback?: (error: unknown, keys: string[]) => void): Promise<string[]>;
}

declare const $injector: auto.IInjectorService;
declare const forage: Forage;

export const modules: string[] = [qUtilsPersist];
const $httpPersist: HttpPersist = $injector.get('$httpPersist');

export const ready: IPromise<void> = $httpPersist().ready;
$httpPersist({ storage: forage, match: ['/a', /b/, (url) => url.length > 1], version: 2 });
$httpPersist({ storage: () => sessionStorage, match: '/', headers: ['ETag'] }).stop();

// @ts-expect-error a storage is no name
$httpPersist({ storage: 'localStorage' });
// @ts-expect-error an unknown option
$httpPersist({ maxage: 1 });
