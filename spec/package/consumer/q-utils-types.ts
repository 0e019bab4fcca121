// Compiled against the installed package, never run.
import type { auto, IPromise, resource } from 'angular';
import type { CancelOptions, KeepLatest, Managed, QueueOptions, Settled } from 'angularjs-q-utils';

type Same<A, B> =
  (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
/** `is<T>()(value)` compiles only if `value` has exactly the type `T`. */
declare function is<Wanted>(): <Got>(
  value: Got,
  ...wrong: Same<Got, Wanted> extends true ? [] : [never]
) => void;

interface Boat {
  id: number;
  name: string;
}

declare const $injector: auto.IInjectorService;
declare const boats: resource.IResourceArray<Boat>;
declare const count: IPromise<number>;
declare const files: FileList;
declare const names: IPromise<string[]>;
declare const sizes: IPromise<{ small: number }>;
declare const steps: Set<() => IPromise<number>>;
declare const save: (boat: Boat) => IPromise<number>;
declare const queueOptions: QueueOptions;
declare const cancelOptions: CancelOptions;

const $qUtils = $injector.get('$qUtils');
const rate = { limit: 2, interval: 1000 };

is<IPromise<string[]>>()($qUtils.map(boats, (boat) => boat.name, { rate }));
is<IPromise<number[]>>()($qUtils.map(files, (file, index) => file.size + index));
is<IPromise<number[]>>()($qUtils.map(names, (name) => name.length));
is<IPromise<{ small: string }>>()($qUtils.map(sizes, (size, key) => key.repeat(size)));
is<IPromise<number[]>>()($qUtils.all(new Set([count])));
is<IPromise<Settled<string>[]>>()($qUtils.allSettled(names));
is<IPromise<number>>()($qUtils.any(new Set([count])));
is<IPromise<string>>()($qUtils.race(names));
is<IPromise<number[]>>()($qUtils.parallel(steps, { rate }));
is<IPromise<number[]>>()($qUtils.sequence(steps));
is<IPromise<number | undefined>>()($qUtils.waterfall(steps));
is<IPromise<{ length: number }>>()($qUtils.all({ length: count }));
is<IPromise<{ then: number }>>()($qUtils.parallel({ then: () => count }));

export function allOf<Items extends unknown[]>(
  items: Items,
): IPromise<{ [Key in keyof Items]: unknown }> {
  return $qUtils.all(items);
}

const autosave = $qUtils.keepLatest(save, { key: (boat) => boat.id });
const search = $qUtils.latest(save, { key: (boat) => boat.id, debounce: 5 });
const submit = $qUtils.exclusive(save, cancelOptions);
is<KeepLatest<Boat, number>>()(autosave);
export const managed: Managed<Boat, number> = autosave;
const { flush } = $qUtils.keepLatest(save, { debounce: 500 });
is<IPromise<void>>()(flush());
is<Managed<Boat, number>>()(search);
is<Managed<Boat, number>>()(submit);
export const asBefore: Managed<Boat, number> = $qUtils.queue(save, queueOptions);

const upload = $qUtils.queue(save, { key: (boat) => boat.name, priority: (boat) => boat.id, rate });
is<IPromise<void>>()(upload.whenIdle());
is<number>()(upload.running);
is<IPromise<number>>()($qUtils.retry(() => count, { attemptTimeout: 5, maxRetryTime: 50 }));

// @ts-expect-error only pause() and resume() change it
upload.paused = true;
// @ts-expect-error a priority is a number
$qUtils.queue(save, { priority: (boat) => boat.name });
// @ts-expect-error a rate needs an interval
$qUtils.queue(save, { rate: { limit: 1 } });
// @ts-expect-error only a queue can pause
$qUtils.inOrder(save).pause();
// @ts-expect-error a string is no collection
$qUtils.all('ab');
// @ts-expect-error these are no tasks
$qUtils.parallel(names);

export function problemsOf(failure: unknown): string[] {
  if ($qUtils.isHttpError<string[]>(failure, [400, 422])) return failure.data;
  if ($qUtils.isHttpError(failure)) is<unknown>()(failure.data);
  // @ts-expect-error only the guard gives a failure a type
  return failure.data;
}

// A failure that lacks one status is still a response.
export function statusOf(failure: unknown): number | undefined {
  if (!$qUtils.isHttpError(failure) || $qUtils.isHttpError(failure, 404)) return undefined;
  return failure.status;
}
