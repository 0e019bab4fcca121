import { setOf } from '../util/sets';
import { type Dictionary, isObject, isString } from '../util/values';
import { comparable, fieldReader, textOf } from './fields';
import { firstSeen } from './groups';
import { badRequest } from './refusal';

type Test = (value: unknown) => boolean;

function patternOf(source: string): RegExp {
  try {
    return new RegExp(source, 'i');
  } catch (error) {
    throw badRequest(`_like must be a regular expression: ${(error as Error).message}`);
  }
}

function equalsAny(wanted: string[]): Test {
  const texts = setOf(wanted);
  return (value) => texts.has(textOf(value));
}

/** Only the loosest bound matters, but there is one for text and another for numbers. */
function withinAny(bounds: string[], isWithin: <T>(value: T, bound: T) => boolean): Test {
  const loosest = <T>(all: T[]): T =>
    all.reduce((best, bound) => (isWithin(best, bound) ? bound : best), all[0]);
  const text = loosest(bounds);
  const number = loosest(bounds.map(Number).filter((bound) => !isNaN(bound)));
  return (value) => {
    const plain: unknown = comparable(value);
    return isString(plain) ? isWithin(plain, text) : isWithin(Number(plain), number);
  };
}

function testFor(operator: string, wanted: string[]): Test {
  switch (operator) {
    case '_gte':
      return withinAny(wanted, (value, bound) => value >= bound);
    case '_lte':
      return withinAny(wanted, (value, bound) => value <= bound);
    case '_ne': {
      const isEqual = equalsAny(wanted);
      return (value) => !isEqual(value);
    }
    case '_like': {
      const patterns = wanted.filter(firstSeen()).map(patternOf);
      return (value) => patterns.some((pattern) => pattern.test(textOf(value)));
    }
    default:
      return equalsAny(wanted);
  }
}

/** The records that pass one parameter, or all of them if it names no field. */
export function filterByField(
  records: Dictionary[],
  isField: (path: string) => boolean,
  parameter: string,
  wanted: string[],
): Dictionary[] {
  const path = parameter.replace(/_(gte|lte|ne|like)$/, '');
  const passes = testFor(parameter.slice(path.length), wanted);
  if (!isField(path)) return records;
  const read = fieldReader(path);
  return records.filter((record) => {
    const value = read(record);
    return value != null && passes(value);
  });
}

/** As in json-server, `0` and `false` hold no text. */
export function containsText(value: unknown, lowerCaseText: string): boolean {
  if (isObject(value))
    return Object.keys(value).some((key) => containsText(value[key], lowerCaseText));
  return !!value && String(value).toLowerCase().indexOf(lowerCaseText) >= 0;
}
