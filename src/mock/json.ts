import { describe } from '../util/args';
import { type Dictionary, isObject, isPlainObject, isString } from '../util/values';
import { badRequest } from './refusal';

/** Far above real records, and far below the depth at which recursive code runs out of stack. */
const MAX_DEPTH = 500;
/** In characters. json-server takes as many bytes, so whatever it accepts fits here. */
const MAX_BODY_LENGTH = 10 * 1024 * 1024;

/** Throws the error that suits where the data came from: a caller, a request or a storage. */
export type Fail = (problem: string) => never;

export function copyJson<T>(value: T): T {
  return JSON.parse(JSON.stringify(value)) as T;
}

function isDeeperThan(levels: number, value: unknown): boolean {
  if (!isObject(value)) return false;
  return levels === 0 || Object.keys(value).some((key) => isDeeperThan(levels - 1, value[key]));
}

/** Every record passes here on its way in, so that none is held that could not be served. */
export function asRecord(name: string, value: unknown, fail: Fail): Dictionary {
  if (!isPlainObject(value)) fail(`${name} must be a plain object, got ${describe(value)}`);
  if (isDeeperThan(MAX_DEPTH, value)) fail(`${name} is nested more than ${MAX_DEPTH} levels deep`);
  return value;
}

function refuse(problem: string): never {
  throw badRequest(problem);
}

export function parseBody(body: unknown): Dictionary {
  if (isString(body) && body.length > MAX_BODY_LENGTH) {
    refuse(`the body may have ${MAX_BODY_LENGTH} characters, got ${body.length}`);
  }
  let record: unknown;
  try {
    record = JSON.parse(body as string);
  } catch {
    refuse(`the body must be a JSON object, got ${describe(body)}, which is not JSON`);
  }
  if (!isPlainObject(record)) refuse(`the body must be a JSON object, got ${describe(record)}`);
  return asRecord('the body', record, refuse);
}
