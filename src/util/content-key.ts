import { badArgument, describe } from './args';
import { REPEAT_KEY } from './internals';
import {
  type Dictionary,
  fill,
  hasMethod,
  isArray,
  isObject,
  isSymbol,
  isThenable,
  tagOf,
} from './values';

const DEEPEST = 100;

/** A deep copy with sorted keys. Refuses whatever has content that cannot be seen or has no end. */
export function canonical(where: string, value: unknown, depth: number): unknown {
  const descend = (child: unknown): unknown => canonical(where, child, depth + 1);
  const tag = tagOf(value);
  if (tag === 'Date' || (Object(value) !== value && !isSymbol(value))) return value;
  const refuse = (what: string): never =>
    badArgument(where, 'cannot compare ' + what + '; give a key');
  if (depth > DEEPEST) refuse('a cyclic or too deep value');
  if (isArray(value)) return value.map(descend);
  if (hasMethod(value, 'toJSON')) return descend((value as { toJSON(): unknown }).toJSON());
  if (tag !== 'Object' || isThenable(value)) refuse(describe(value));
  const fields = value as Dictionary;
  const keys = Object.keys(fields).filter((key) => key !== REPEAT_KEY && fields[key] !== undefined);
  return fill({}, keys.sort(), (key) => descend(fields[key]));
}

/** A list as a string that is the same exactly when the content of its values is. */
export function contentKey(where: string, values: unknown[]): string {
  // JSON alone would confuse `undefined`, `NaN` and `null`, and a date with its text.
  return JSON.stringify(canonical(where, values, 0), function (this: Dictionary, key: string) {
    const value = this[key];
    const tag = tagOf(value);
    return tag === 'Date' ? +(value as Date) : isObject(value) ? value : tag + (value as string);
  });
}
