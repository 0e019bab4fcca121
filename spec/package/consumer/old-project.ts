// Compiled by old releases of TypeScript against the installed package, never run.
import { auto, IPromise, IScope } from 'angular';
import qUtils, { QUtils } from 'angularjs-q-utils';
import devtools from 'angularjs-q-utils/devtools';
import mock from 'angularjs-q-utils/mock';
import persist from 'angularjs-q-utils/persist';
import query from 'angularjs-q-utils/query';

declare const $injector: auto.IInjectorService;
declare const $scope: IScope;
declare const count: IPromise<number>;

export const modules: string[] = [qUtils, query, persist, mock, devtools];
const $qUtils: QUtils = $injector.get('$qUtils');

const search = $qUtils.latest((text: string) => count.then((n) => n + text.length), {
  cancelOn: $scope,
});
export const found: IPromise<number> = search('a');
export const both: IPromise<[number, string]> = $qUtils.all([count, String(1)]);
export const lengths: IPromise<number[]> = $qUtils.map(['a'], (text) => text.length);
export const name: IPromise<string> = $injector.get('$httpOnce')<string>('/name', { ttl: 5 });
export const live: string[] | undefined = $injector.get('$query')<string[]>('/names').value;
export const records: { id: number }[] = $injector
  .get('$mockCrud')('/a', { data: [{ id: 1 }] })
  .all();
$injector.get('$httpPersist')({ storage: localStorage, match: '/a', shared: true }).stop();
export const flushed: IPromise<void> = $qUtils.keepLatest(() => count, { debounce: 5 }).flush();
export const bodyOf = (failure: unknown): string =>
  $qUtils.isHttpError<string>(failure, 422) ? failure.data : '';
export const total: number | undefined = $injector.get('$query')('/names', {
  select: (data: { names: string[]; total: number }) => data.names,
}).data?.total;
$injector.get('$query').commit((show) => {
  show.merge('/a', { id: 1 }, { name: 'Ada' });
  show.patch<{ id: number }>('/a', { id: 1 });
  // @ts-expect-error a field that the record lacks
  show.patch<{ id: number }>('/a', { id: 1, name: 'Ada' });
});

// @ts-expect-error the wrapper keeps its argument's type
search(1);
// @ts-expect-error and its result's
export const wrong: IPromise<string> = search('a');
// @ts-expect-error an unknown option
$injector.get('$httpOnce')('/a', { tll: 5 });
