import { type Dictionary, isObject } from '../util/values';
import { badRequest } from './bad-request';
import { comparable, fieldReader, textOf } from './fields';

type Test = (value: unknown) => boolean;

function patternOf(source: string): RegExp {
  try {
    return new RegExp(source, 'i');
  } catch (error) {
    throw badRequest(`_like must be a regular expression: ${(error as Error).message}`);
  }
}

function testFor(operator: string | undefined, wanted: string[]): Test {
  switch (operator) {
    case '_gte':
      return (value) => wanted.some((bound) => comparable(value) >= bound);
    case '_lte':
      return (value) => wanted.some((bound) => comparable(value) <= bound);
    case '_ne':
      return (value) => wanted.indexOf(textOf(value)) < 0;
    case '_like': {
      const patterns = wanted.map(patternOf);
      return (value) => patterns.some((pattern) => pattern.test(textOf(value)));
    }
    default:
      return (value) => wanted.indexOf(textOf(value)) >= 0;
  }
}

/** The records that pass one parameter, or all of them if none has the field that it names. */
export function filterByField(
  records: Dictionary[],
  everyRecord: Dictionary[],
  parameter: string,
  wanted: string[],
): Dictionary[] {
  const path = parameter.replace(/_(gte|lte|ne|like)$/, '');
  const passes = testFor(parameter.slice(path.length), wanted);
  const read = fieldReader(path);
  if (!everyRecord.some((record) => read(record) !== undefined)) return records;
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
