import { RETRY } from '../http-once/call';
import type { ShareRule, ShareSetting } from '../http-once/types';
import { badArgument, check, DURATION, FLAG, kind, type Kind } from '../util/args';
import { isSafe } from '../util/http';
import { readStrictOptions } from '../util/options';
import { type NormalizedUrl, URL_MATCH, urlMatcher } from '../util/url';
import {
  type Dictionary,
  isArray,
  isNumber,
  isPlainObject,
  isString,
  listOf,
} from '../util/values';
import { type FullRetryPolicy, RETRY_DEFAULTS, RETRY_KINDS } from '../work/retry';
import { ResponseOrder } from './response-order';

const WHERE = 'share';

/** A rule, checked and with its defaults. */
export interface Rule {
  /** Its place in the list. */
  readonly index: number;
  readonly method: string;
  readonly matches: ((url: NormalizedUrl) => unknown) | undefined;
  readonly ttl: number;
  readonly keepOnWrite: boolean;
  readonly retry: FullRetryPolicy | undefined;
  /** A rule with `inOrder` has one. */
  readonly order: ResponseOrder | undefined;
  readonly ignoreParams: string[];
  /** In lower case. */
  readonly ignoreHeaders: string[];
  readonly read: boolean;
  readonly skip: boolean;
}

const SETTING = kind(
  'a rule, a list of rules, true or false',
  (value) => FLAG.test(value) || listOf(value).every(isPlainObject),
);

const NAMES = kind('a list of names', (value) => isArray(value) && value.every(isString));

const KINDS: Dictionary<Kind> = {
  url: URL_MATCH,
  method: kind('a method such as "GET"', (value) => isString(value) && /^[\w-]+$/.test(value)),
  ttl: DURATION,
  keepOnWrite: FLAG,
  retry: RETRY,
  inOrder: FLAG,
  ignoreParams: NAMES,
  ignoreHeaders: NAMES,
  read: FLAG,
  skip: FLAG,
};

function policyOf(retry: ShareRule['retry']): FullRetryPolicy | undefined {
  if (retry === undefined || retry === 0) return undefined;
  const policy = isNumber(retry) ? { retries: retry } : retry;
  return readStrictOptions(WHERE, policy, RETRY_KINDS, RETRY_DEFAULTS);
}

function ruleOf(given: ShareRule, index: number): Rule {
  const rule = readStrictOptions(WHERE, given, KINDS, { method: 'GET', ttl: 0 });
  const method = rule.method.toUpperCase();
  if (!isSafe(method) && !rule.read)
    badArgument(
      WHERE,
      `a ${method} is a write, and is never shared. If it only reads, add read: true`,
    );
  return {
    index,
    method,
    matches: rule.url === undefined ? undefined : urlMatcher(rule.url),
    ttl: rule.ttl,
    keepOnWrite: !!rule.keepOnWrite,
    retry: policyOf(rule.retry),
    order: rule.inOrder ? new ResponseOrder() : undefined,
    ignoreParams: listOf(rule.ignoreParams ?? []),
    ignoreHeaders: (rule.ignoreHeaders ?? []).map((name) => name.toLowerCase()),
    read: rule.read ?? true,
    skip: !!rule.skip,
  };
}

export function readRules(setting: ShareSetting): Rule[] {
  check(WHERE, 'rules', setting, SETTING);
  if (setting === false) return [];
  return listOf(setting === true ? {} : setting).map(ruleOf);
}
