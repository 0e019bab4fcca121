import { extend } from './angular';
import {
  type Dictionary,
  isArray,
  isFunction,
  isNumber,
  isObject,
  isPlainObject,
  isPromised,
  isScope,
  isSignal,
  isString,
  propertyOf,
  tagOf,
} from './values';

/** What an argument must be: the words for the error message, and the test. */
export type Kind = [expected: string, test: (value: unknown) => boolean];

/** `setTimeout` fires at once for anything longer. */
export const LONGEST_TIMER = 2147483647;

export function isBetween(value: unknown, min: number, max: number): value is number {
  return isNumber(value) && value >= min && value <= max;
}

export function isWhole(value: unknown, min: number): boolean {
  return isBetween(value, min, Infinity) && Math.floor(value) === value;
}

export function range(min: number, max: number): Kind {
  return [min + ' to ' + max, (value) => isBetween(value, min, max)];
}

export function either(one: Kind, other: Kind): Kind {
  return [one[0] + ' or ' + other[0], (value) => one[1](value) || other[1](value)];
}

export const FUNCTION: Kind = ['a function', isFunction];
export const STRING: Kind = ['a string', isString];
export const NUMBER: Kind = ['a number', isNumber];
export const ARRAY: Kind = ['an array', isArray];
export const OBJECT: Kind = ['a plain object', isPlainObject];
export const FLAG: Kind = ['true or false', (value) => value === !!value];
export const LIMIT: Kind = ['a positive integer or Infinity', (value) => isWhole(value, 1)];
export const DURATION: Kind = [
  '0 to ' + LONGEST_TIMER + ' ms or Infinity',
  (value) => isBetween(value, 0, LONGEST_TIMER) || value === Infinity,
];
export const COLLECTION = either(ARRAY, OBJECT);
const LIFETIME: Kind = [
  'a scope, an AbortSignal or a promise',
  (value) => value === null || isScope(value) || isSignal(value) || isPromised(value),
];

export function describe(value: unknown): string {
  if (isString(value)) return '"' + value + '"';
  if (isPromised(value)) return 'a promise';
  return isObject(value) || isFunction(value) ? tagOf(value) : String(value);
}

export function badArgument(where: string, problem: string): never {
  throw new TypeError('[$qUtils:badarg] ' + where + ': ' + problem);
}

export function check(where: string, name: string, value: unknown, kind: Kind): void {
  if (kind[1](value)) return;
  const hint =
    kind === FUNCTION && isPromised(value)
      ? ' that has already started: wrap it in a function'
      : '';
  badArgument(where, name + ' must be ' + kind[0] + ', got ' + describe(value) + hint);
}

export function checkTask(where: string, task: unknown): void {
  check(where, 'task', task, FUNCTION);
}

/**
 * Checks `cancelOn` and each option named in `kinds`, and gives a copy of the options in which
 * `defaults` stand in for those that are `undefined`.
 */
export function readOptions<Options extends object, Defaults extends Partial<Options> = never>(
  where: string,
  options: Options = {} as Options,
  kinds?: Dictionary<Kind>,
  defaults?: Defaults,
): [Defaults] extends [never]
  ? Options
  : Options & Required<Pick<Options, keyof Defaults & keyof Options>> {
  check(where, 'options', options, OBJECT);
  const read = extend<Dictionary>({}, options);
  kinds = extend<Dictionary<Kind>>({ cancelOn: LIFETIME }, kinds);
  for (const name in kinds) {
    if (read[name] === undefined) read[name] = propertyOf(defaults, name);
    else check(where, name, read[name], kinds[name]);
  }
  return read as never;
}
