import { angular } from '../util/angular';
import { describe } from '../util/args';
import { type Dictionary, isObject, isPlainObject, isString } from '../util/values';
import { ownField } from './fields';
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

/** A value as a server would hold it: JSON, without AngularJS's own bookkeeping. */
export function asJson<T>(name: string, value: T, fail: Fail): T {
  try {
    return JSON.parse(angular.toJson(value)) as T;
  } catch (error) {
    return fail(`${name} must be JSON: ${(error as Error).message}`);
  }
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

/** Parses the body of a request. `expected` is for the message of a 400. */
export function parseJson(body: unknown, expected: string): unknown {
  if (isString(body) && body.length > MAX_BODY_LENGTH) {
    refuse(`the body may have ${MAX_BODY_LENGTH} characters, got ${body.length}`);
  }
  try {
    return JSON.parse(body as string);
  } catch {
    return refuse(`the body must be ${expected}, got ${describe(body)}, which is not JSON`);
  }
}

/** The record in the body of a request, which with `wrap` is under that name. */
export function parseBody(body: unknown, wrap?: string): Dictionary {
  const json = parseJson(body, 'a JSON object');
  if (!isPlainObject(json)) refuse(`the body must be a JSON object, got ${describe(json)}`);
  if (wrap === undefined) return asRecord('the body', json, refuse);
  return asRecord(`${describe(wrap)} in the body`, ownField(json, wrap), refuse);
}
