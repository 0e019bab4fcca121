// Compiled against the installed package, never run.
import type { auto, IHttpResponse, IPromise, IScope, resource } from 'angular';
import qUtils, {
  CanceledError,
  type HttpOnceProvider,
  moduleName,
  TimeoutError,
} from 'angularjs-q-utils';
import qUtilsMock from 'angularjs-q-utils/mock';

type Same<A, B> =
  (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
/** `is<T>()(value)` compiles only if `value` has exactly the type `T`. */
declare function is<Wanted>(): <Got>(
  value: Got,
  ...wrong: Same<Got, Wanted> extends true ? [] : [never]
) => void;

interface Person {
  id: number;
  name: string;
}
type Persons = resource.IResourceArray<Person>;

declare const $injector: auto.IInjectorService;
declare const $scope: IScope;
declare const provider: HttpOnceProvider;
declare const count: IPromise<number>;
declare const persons: Persons;
declare const flag: boolean;
declare function read(path: string, callback: (error: Error | null, text: string) => void): void;

export const modules: string[] = [qUtils, moduleName, qUtilsMock];
const $qUtils = $injector.get('$qUtils');

is<IPromise<Persons>>()($qUtils.from(persons));
is<IPromise<string>>()($qUtils.try(() => Promise.resolve('a'), { cancelOn: $scope }));
is<IPromise<string>>()($qUtils.promisify(read)('path'));
is<IPromise<[number, string, Persons]>>()($qUtils.all([count, String(1), persons]));
is<IPromise<{ a: number; b: Persons }>>()($qUtils.all({ a: count, b: persons }));
is<IPromise<number | Persons>>()($qUtils.race([count, persons]));
is<IPromise<{ a: string }>>()($qUtils.map({ a: 1 }, (item, key) => key.repeat(item)));
is<IPromise<number[]>>()($qUtils.map([] as string[], (item, index) => item.length + index));
is<IPromise<{ a: number; b: Persons | undefined }>>()(
  $qUtils.parallel({ a: () => count, b: flag && (() => persons) }),
);
is<IPromise<[number, string]>>()($qUtils.sequence([() => count, (n: number) => String(n)]));
is<IPromise<string | number>>()(
  $qUtils.waterfall([() => count, flag && ((n: number) => String(n))]),
);
is<IPromise<number>>()($qUtils.timeout(() => count, 5));
is<IPromise<number>>()(
  $qUtils.retry(({ attempt }) => attempt, {
    shouldRetry: (error: IHttpResponse<unknown>) => error.status > 499,
  }),
);
is<number | undefined>()($qUtils.poll(() => count, { interval: 1, until: (n) => n > 1 }).value);
is<Persons>()($qUtils.once((query: string) => (query ? persons : persons))('a'));
is<IPromise<number>>()(
  $qUtils.once((id: number, done: () => void) => (done(), id), { key: (id) => id })(1, () => {}),
);
is<IPromise<number | string>>()(
  count.catch($qUtils.catchIf(TimeoutError, (error) => error.message)),
);
is<IPromise<number>>()(count.then($qUtils.rejectIf((n) => n < 0)));
$qUtils.exclusive(() => count)();
$qUtils.create<number>((resolve) => resolve(count));

const search = $qUtils.latest((query: string, { signal }) => fetch(query, { signal }));
const double = $qUtils.async(function* (factor: number) {
  const value: number = yield count;
  return value * factor;
});
const loader = $qUtils.loader({
  count: () => count,
  label: { needs: ['count'], load: ({ count }: { count: number }) => String(count) },
});

const $httpOnce = $injector.get('$httpOnce');
is<IPromise<Person[]>>()($httpOnce<Person[]>('/persons', { ttl: 5, params: { q: 'a' } }));
is<IPromise<string>>()($httpOnce({ url: '/me', select: (me: Person) => me.name }));
is<IPromise<IHttpResponse<Person>>>()($httpOnce.response<Person>('/me'));
provider.invalidateOnWrite(true).defaults.capacity = 10;

const emitter = $injector.get('$emitter')<{ added: Person; closed: void }>();
emitter.emit('closed');
emitter.onAny((event, payload) => event === 'added' && payload.name);
is<IPromise<Person>>()(emitter.next('added'));

const $httpDelay = $injector.get('$httpDelay');
$httpDelay.set([{ url: /a/, delay: [1, 2] }, { delay: ({ url }) => url.length }]);
const people = $injector.get('$mockCrud')('/persons', {
  data: [] as Person[],
  validate: ({ name }) => !name,
});
is<Person[]>()(people.all());

export async function awaited(): Promise<void> {
  is<Response>()(await search('a'));
  is<number>()(await double(2));
  is<string>()((await loader(['label'])).label);
  is<number>()((await loader.load({ count: true, label: flag })).count);
  const [outcome] = await $qUtils.allSettled([count]);
  if (outcome.status === 'fulfilled') is<number>()(outcome.value);
  else if ($qUtils.isCanceled(outcome.reason)) is<CanceledError>()(outcome.reason);
  is<CanceledError>()(new CanceledError('why'));
  // @ts-expect-error a source that was not asked for
  void (await loader(['label'])).count;
}

// @ts-expect-error the check of exact types can fail
is<IPromise<string>>()($qUtils.from(count));
// @ts-expect-error a promise where a task belongs
$qUtils.sequence([count]);
// @ts-expect-error the wrapper keeps its argument's type
search(1);
// @ts-expect-error and needs it
search();
// @ts-expect-error the wrapper keeps its argument's type
double('2');
// @ts-expect-error the wrapper keeps its argument's type
$qUtils.promisify(read)(1);
// @ts-expect-error a poll needs an interval
$qUtils.poll(() => count, {});
// @ts-expect-error no lifetime
$qUtils.delay(1, { cancelOn: 5 });
// @ts-expect-error an unknown source
loader(['typo']);
// @ts-expect-error an unknown source
loader({ count: true, typo: true });
// @ts-expect-error an unknown event
emitter.on('typo', () => {});
// @ts-expect-error a wrong payload
emitter.emit('added', 'Ada');
// @ts-expect-error a missing payload
emitter.emit('added');
// @ts-expect-error an unknown option
$httpOnce('/a', { tll: 5 });
// @ts-expect-error a range has two ends
$httpDelay.set([1, 2, 3]);
// @ts-expect-error data is unknown until it is given a type
$httpOnce('/a').then((data) => data.name);
