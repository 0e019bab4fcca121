import { badArgument, describe } from './args';
import { REPEAT_KEY } from './angular-private';
import { type Dictionary, isArray, isFunction, isThenable, tagOf } from './values';

const DEEPEST = 100;
const FEW_NAMES = 12;

/** Who is comparing, and what to tell them to do with a value that cannot be compared. */
interface Comparer {
  where: string;
  advice: string;
}

/** For a few names, this takes a fraction of the time that `sort` needs to start. */
function sortedNames(fields: object): string[] {
  const names = Object.keys(fields);
  if (names.length > FEW_NAMES) return names.sort();
  for (let next = 1; next < names.length; next++) {
    const name = names[next];
    let place = next;
    for (; place > 0 && names[place - 1] > name; place--) names[place] = names[place - 1];
    names[place] = name;
  }
  return names;
}

function refuse({ where, advice }: Comparer, what: string): never {
  return badArgument(where, `cannot compare ${what}; ${advice}`);
}

function objectKey(comparer: Comparer, value: Dictionary, depth: number): string {
  const isLiteral = value.constructor === Object || isArray(value);
  if (!isLiteral && tagOf(value) === 'Date') return `@${Number(value)};`;
  if (depth > DEEPEST) refuse(comparer, 'a cyclic or too deep value');
  // Until it has loaded, each looks like every other.
  if (value.$resolved === false && value.$promise) {
    refuse(
      { ...comparer, advice: 'wait for its $promise' },
      'a $resource result that is still loading',
    );
  }
  if (isArray(value)) {
    let key = '[';
    for (const item of value) key += keyOf(comparer, item, depth + 1);
    return key + ']';
  }
  if (isFunction(value.toJSON)) return keyOf(comparer, value.toJSON(), depth + 1);
  if (isThenable(value) || !(isLiteral || tagOf(value) === 'Object'))
    refuse(comparer, describe(value));
  let key = '{';
  for (const name of sortedNames(value)) {
    const field = value[name];
    if (field === undefined || name === REPEAT_KEY) continue;
    key += name.length + ':' + name + keyOf(comparer, field, depth + 1);
  }
  return key + '}';
}

function keyOf(comparer: Comparer, value: unknown, depth: number): string {
  // A length in front of each text keeps it from running into what follows, with no escaping.
  if (typeof value === 'string') return '"' + value.length + ':' + value;
  if (typeof value === 'number') return '#' + value + ';';
  if (typeof value === 'symbol') refuse(comparer, describe(value));
  if (Object(value) === value) return objectKey(comparer, value as Dictionary, depth);
  return '=' + String(value) + ';';
}

/**
 * A list as a string that is the same exactly when the content of its values is. Refuses whatever
 * has content that cannot be seen or has no end. The stored keys of `$httpPersist` depend on its form.
 */
export function contentKey(where: string, values: unknown[], advice = 'give a key'): string {
  const comparer = { where, advice };
  let key = '';
  for (const value of values) key += keyOf(comparer, value, 1);
  return key;
}
