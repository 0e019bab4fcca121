import {
  isArray,
  isFunction,
  isNumber,
  isObject,
  isPlainObject,
  isPromised,
  isScope,
  isSignal,
  isString,
  tagOf,
} from './values';

/** What an argument must be. */
export interface Kind {
  /** The words for the error message. */
  expected: string;
  test(value: unknown): boolean;
}

/** `setTimeout` fires at once for anything longer. */
export const LONGEST_TIMER = 2147483647;

export function isBetween(value: unknown, min: number, max: number): value is number {
  return isNumber(value) && value >= min && value <= max;
}

export function isWhole(value: unknown, min: number): boolean {
  return isBetween(value, min, Infinity) && Math.floor(value) === value;
}

export function kind(expected: string, test: Kind['test']): Kind {
  return { expected, test };
}

export function range(min: number, max: number): Kind {
  return kind(`${min} to ${max}`, (value) => isBetween(value, min, max));
}

export function either(one: Kind, other: Kind): Kind {
  return kind(
    `${one.expected} or ${other.expected}`,
    (value) => one.test(value) || other.test(value),
  );
}

export const ANYTHING = kind('anything', () => true);
export const FUNCTION = kind('a function', isFunction);
export const STRING = kind('a string', isString);
export const NUMBER = kind('a number', isNumber);
export const ARRAY = kind('an array', isArray);
export const OBJECT = kind('a plain object', isPlainObject);
export const FLAG = kind('true or false', (value) => typeof value === 'boolean');
export const LIMIT = kind('a positive integer or Infinity', (value) => isWhole(value, 1));
export const DURATION = kind(
  `0 to ${LONGEST_TIMER} ms or Infinity`,
  (value) => isBetween(value, 0, LONGEST_TIMER) || value === Infinity,
);
export const LIFETIME = kind(
  'a scope, an AbortSignal or a promise',
  (value) => value === null || isScope(value) || isSignal(value) || isPromised(value),
);

export function describe(value: unknown): string {
  if (isString(value)) return `"${value}"`;
  if (isScope(value)) return 'a scope';
  if (isPromised(value)) return 'a promise';
  return isObject(value) || isFunction(value) ? tagOf(value) : String(value);
}

export function badArgument(where: string, problem: string): never {
  throw new TypeError(`[$qUtils:badarg] ${where}: ${problem}`);
}

export function check(where: string, name: string, value: unknown, wanted: Kind): void {
  if (wanted.test(value)) return;
  const hint =
    wanted === FUNCTION && isPromised(value)
      ? ' that has already started: wrap it in a function'
      : '';
  badArgument(where, `${name} must be ${wanted.expected}, got ${describe(value)}${hint}`);
}

export function checkTask(where: string, task: unknown): void {
  check(where, 'task', task, FUNCTION);
}
