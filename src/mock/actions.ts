import { badArgument, check, describe, FUNCTION } from '../util/args';
import { type Dictionary, fill, isPlainObject } from '../util/values';
import type { Handlers } from './http';
import { asJson, asRecord, type Fail, parseJson } from './json';
import { spellPiece } from './paths';
import { parseQuery } from './query-string';
import type { MockAction, MockActionRequest } from './types';

/** One entry of the `actions` option. */
export interface Action {
  method: keyof Handlers;
  /** What follows the id in the URL, in the spelling of an address. */
  verb: string;
  /** Calls the app's function, and returns the fields to merge. */
  fieldsFor(record: Dictionary, url: string, body: unknown): Dictionary;
}

const WHERE = '$mockCrud';
const METHOD_AND_VERB = /^(GET|POST|PUT|PATCH|DELETE) ([^\s/?#:.][^\s/?#]*)$/i;

const fail: Fail = (problem) => badArgument(WHERE, problem);

function requestOf(url: string, body: unknown): MockActionRequest {
  const params: MockActionRequest['params'] = {};
  parseQuery(url).forEach((values, name) =>
    fill(params, [name], () => (values.length > 1 ? values : values[0])),
  );
  return { body: body == null || body === '' ? {} : parseJson(body, 'JSON'), params };
}

function readAction(key: string, act: MockAction<Dictionary>): Action {
  const name = `actions[${describe(key)}]`;
  const [, method, verb] =
    METHOD_AND_VERB.exec(key) ??
    fail(`${name} must be named by a method and one segment of a URL, such as "POST favorite"`);
  check(WHERE, name, act, FUNCTION);
  return {
    method: method.toUpperCase() as Action['method'],
    verb: spellPiece(verb),
    fieldsFor(record, url, body): Dictionary {
      const fields = act(record, requestOf(url, body)) ?? {};
      if (!isPlainObject(fields)) {
        fail(`${name} must return the fields to change, or nothing, got ${describe(fields)}`);
      }
      const result = `what ${name} returns`;
      return asRecord(result, asJson(result, fields, fail), fail);
    },
  };
}

/** Checks the `actions` option, and returns its entries. */
export function readActions(actions: Dictionary<MockAction<Dictionary>> = {}): Action[] {
  return Object.keys(actions).map((key) => readAction(key, actions[key]));
}
