import { angular } from './angular';
import {
  type Dictionary,
  isArray,
  isFunction,
  isPlainObject,
  isScope,
  isThenable,
  tagOf,
} from './values';

/** A `#private` field, or the `WeakMap` or `WeakSet` that a compiler makes of one. */
const PRIVATE_STATE =
  /[.;{}\s]#[a-z_$][\w$]*\s*[;=(.,)}]|\.(set|add)\(this[,)]|private(Field|Add)/i;

/** As in `var self = this`. */
const ALIAS_OF_THIS = /=\s*this\s*[;,]/;

/** What has been found out about each prototype. */
export type Verdicts = WeakMap<object, boolean>;

function chainOf(value: object): object[] {
  const prototype = Object.getPrototypeOf(value) as object | null;
  return prototype && Object.getPrototypeOf(prototype)
    ? [prototype].concat(chainOf(prototype))
    : [];
}

function hasInSource(value: object, pattern: RegExp): boolean {
  return chainOf(value).some((prototype) => pattern.test(String(prototype.constructor)));
}

/** Whether a function that its constructor made stays bound to the original. */
function hasBoundFunction(value: object): boolean {
  return Object.getOwnPropertyNames(value).some((name) => {
    const field = Object.getOwnPropertyDescriptor(value, name)!;
    if (!isFunction(field.value)) return field.get;
    // Arrow and bound functions have no prototype.
    return !field.value.prototype || hasInSource(value, ALIAS_OF_THIS);
  });
}

function isCopyable(value: object, verdicts: Verdicts): boolean {
  if (isArray(value) || isPlainObject(value)) return true;
  if (!/^(Object|Date)$/.test(tagOf(value)) || isThenable(value) || isScope(value)) return false;
  const prototype = Object.getPrototypeOf(value) as object;
  if (!verdicts.has(prototype)) verdicts.set(prototype, !hasInSource(value, PRIVATE_STATE));
  return verdicts.get(prototype)! && !hasBoundFunction(value);
}

function blankOf(value: object): Dictionary {
  const prototype = Object.getPrototypeOf(value) as object | null;
  if (prototype === Object.prototype) return {};
  const blank = isArray(value)
    ? new Array(value.length)
    : tagOf(value) === 'Date'
      ? new Date(Number(value))
      : {};
  return Object.getPrototypeOf(blank) === prototype
    ? blank
    : Object.setPrototypeOf(blank, prototype);
}

/** The names of all own fields, hidden ones too. */
export function fieldsOf(value: object): string[] {
  const names = isArray(value) ? Object.keys(value) : Object.getOwnPropertyNames(value);
  const symbols = Object.getOwnPropertySymbols?.(value) ?? [];
  return names.concat(symbols as never[]);
}

/** A copy with the given fields, or `undefined` if no copy would behave as the original does. */
export function shallowCopy(
  value: object,
  fields: (value: object) => string[],
  verdicts: Verdicts,
): Dictionary | undefined {
  if (!isCopyable(value, verdicts)) return undefined;
  const original = value as Dictionary;
  const copy = blankOf(value);
  for (const name of fields(value)) {
    const enumerable = Object.prototype.propertyIsEnumerable.call(value, name);
    // Assigning is quicker, but would call an inherited setter, such as that of `__proto__`.
    if (enumerable && !(name in copy)) copy[name] = original[name];
    else
      Object.defineProperty(copy, name, {
        value: original[name],
        enumerable,
        configurable: true,
        writable: true,
      });
  }
  return isFunction(original.toJSON) && !haveSameJson(original, copy) ? undefined : copy;
}

function haveSameJson(original: Dictionary, copy: Dictionary): boolean {
  const jsonOf = (value: Dictionary): unknown => (value.toJSON as () => unknown)();
  try {
    return angular.equals(jsonOf(original), jsonOf(copy));
  } catch {
    return false;
  }
}
