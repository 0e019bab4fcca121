export type Dictionary<T = unknown> = Record<string, T>;
export type Callback = (...args: unknown[]) => unknown;

export const isArray: (value: unknown) => value is unknown[] = Array.isArray;

export function noop(): void {}

export function isFunction(value: unknown): value is Callback {
  return typeof value === 'function';
}

export function isString(value: unknown): value is string {
  return typeof value === 'string';
}

export function isNumber(value: unknown): value is number {
  return typeof value === 'number';
}

export function isSymbol(value: unknown): boolean {
  return typeof value === 'symbol';
}

export function isObject(value: unknown): value is Dictionary {
  return typeof value === 'object' && value !== null;
}

export function isPlainObject(value: unknown): value is Dictionary {
  if (!isObject(value)) return false;
  // Counting prototypes, unlike comparing them, also accepts objects from other frames.
  const prototype: unknown = Object.getPrototypeOf(value);
  return !prototype || !Object.getPrototypeOf(prototype);
}

/** The built-in class of a value: `Object`, `Date`, `Blob`... */
export function tagOf(value: unknown): string {
  return {}.toString.call(value).slice(8, -1);
}

/** Reads a property of a value that may be anything, `null` included. */
export function propertyOf(value: unknown, name: string): unknown {
  return value == null ? undefined : (value as Dictionary)[name];
}

export function hasMethod(value: unknown, name: string): boolean {
  return isFunction(propertyOf(value, name));
}

/** One item or a list of them, as a new list. */
export function listOf<T>(items: T | readonly T[]): T[] {
  return ([] as T[]).concat(items);
}

export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return !!value && isFunction((value as Dictionary).then);
}

export function isResource(value: unknown): value is { $promise: PromiseLike<unknown> } {
  return !!value && isThenable((value as Dictionary).$promise);
}

/** The `$promise` of a `$resource` result, and any other value as it is. */
export function promiseIn(value: unknown): unknown {
  return isResource(value) ? value.$promise : value;
}

export function isPromised(value: unknown): boolean {
  return isThenable(promiseIn(value));
}

export function isScope(value: unknown): boolean {
  return hasMethod(value, '$evalAsync');
}

export function isSignal(value: unknown): value is AbortSignal {
  return hasMethod(value, 'addEventListener') && 'aborted' in (value as object);
}

/** Fills `target` by definition, not assignment, so that `__proto__` is a key like any other. */
export function fill<T>(
  target: Dictionary<T>,
  keys: string[],
  valueFor: (key: string, index: number) => T,
): Dictionary<T> {
  keys.forEach((key, index) => {
    Object.defineProperty(target, key, {
      value: valueFor(key, index),
      configurable: true,
      enumerable: true,
      writable: true,
    });
  });
  return target;
}
