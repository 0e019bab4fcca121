import { REPEAT_KEY } from './angular-private';
import { fieldsOf, shallowCopy, type Verdicts } from './shallow-copy';
import { type Dictionary, isArray, isObject, tagOf } from './values';

/** By original. */
type Copies = WeakMap<object, object>;

function copyBinary(value: object): object | undefined {
  if (tagOf(value) === 'ArrayBuffer') return (value as ArrayBuffer).slice(0);
  // Not `angular.copy`, which breaks a typed array on AngularJS 1.3.
  const TypedArray = value.constructor as new (items: object) => object;
  return /^(Ui|I|Float)\w+Array$/.test(tagOf(value)) ? new TypedArray(value) : undefined;
}

/**
 * What cannot be copied faithfully is shared: a `Blob`, say, or an instance with private fields.
 * `angular.copy` would break those, lose a `__proto__` key, and take quadratic time.
 */
function copyWith<T>(root: T, fields: (value: object) => string[], known?: Copies): T {
  if (!isObject(root)) return root;
  const copies = known ?? new Map<object, object>();
  const verdicts: Verdicts = new WeakMap();
  // A list instead of recursion, so that no depth overflows the stack.
  const unfinished: Dictionary[] = [];

  function copyOf(value: object): object {
    if (!copies.has(value)) {
      const copy = shallowCopy(value, fields, verdicts);
      if (copy) unfinished.push(copy);
      copies.set(value, copy ?? copyBinary(value) ?? value);
    }
    return copies.get(value)!;
  }

  const result = copyOf(root);
  for (let copy = unfinished.pop(); copy; copy = unfinished.pop()) {
    for (const name of fieldsOf(copy)) {
      const field = copy[name];
      if (isObject(field)) copy[name] = copyOf(field);
    }
  }
  return result as T;
}

function dataFieldsOf(value: object): string[] {
  return fieldsOf(value).filter((name) => name !== REPEAT_KEY);
}

/**
 * A copy for the app to keep, which `ng-repeat` does not take for the original. An object that is in
 * `known` keeps the copy that it has there, and the others are added.
 */
export function deepCopy<T>(value: T, known?: Copies): T {
  return copyWith(value, dataFieldsOf, known);
}

/** Returns a function that does the same for one level, or returns `undefined` if it cannot. */
export function createRecordCopier(): (record: object) => Dictionary | undefined {
  const verdicts: Verdicts = new WeakMap();
  return (record) => shallowCopy(record, dataFieldsOf, verdicts);
}

/** A copy that serialises as the original would. */
export function exactCopy<T>(value: T): T {
  return copyWith(value, fieldsOf);
}

/** The same, with the fields of each object in one fixed order. */
export function sortedCopy<T>(value: T): T {
  const byName = (one: string, other: string): number => (String(one) < String(other) ? -1 : 1);
  return copyWith(value, (each) => (isArray(each) ? fieldsOf(each) : fieldsOf(each).sort(byName)));
}
