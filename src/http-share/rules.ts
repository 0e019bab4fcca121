import { RETRY } from '../http-once/call';
import type { ShareBatch, ShareRule, ShareSetting } from '../http-once/share-types';
import {
  badArgument,
  check,
  DURATION,
  FLAG,
  FUNCTION,
  kind,
  type Kind,
  LIMIT,
  OBJECT,
} from '../util/args';
import { isSafe } from '../util/http';
import { readStrictOptions } from '../util/options';
import { type NormalizedUrl, pathnameOf, URL_MATCH, type UrlMatch, urlMatcher } from '../util/url';
import {
  type Dictionary,
  isArray,
  isNumber,
  isPlainObject,
  isString,
  listOf,
} from '../util/values';
import { type FullRetryPolicy, RETRY_DEFAULTS, RETRY_KINDS } from '../work/retry';
import { ConcurrencyLimit } from './concurrency';
import { LatestCalls } from './latest';
import { PathPattern } from './path-pattern';
import { ResponseOrder } from './response-order';

const WHERE = 'share';

/** A rule, checked and with its defaults. */
export interface Rule {
  /** Its place in the list. */
  readonly index: number;
  /** In upper case. */
  readonly methods: string[];
  readonly paths: PathPattern[] | undefined;
  readonly url: UrlMatch | undefined;
  readonly matchesUrl: ((url: NormalizedUrl) => unknown) | undefined;
  /** The same for two rules that match the same requests in the same words. */
  readonly scope: string;
  readonly ttl: number;
  readonly keepOnWrite: boolean;
  readonly retry: FullRetryPolicy | undefined;
  /** A rule with `inOrder` has one. */
  readonly order: ResponseOrder | undefined;
  readonly latest: LatestCalls | undefined;
  /** A rule with `concurrency` has one. */
  readonly limit: ConcurrencyLimit | undefined;
  readonly batch: (ShareBatch & { maxSize: number }) | undefined;
  readonly exclusive: boolean;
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

function oneOrList(expected: string, pattern: RegExp): Kind {
  return kind(`${expected}, or a list of them`, (value) => {
    const list = listOf(value);
    return list.length > 0 && list.every((item) => isString(item) && pattern.test(item));
  });
}

const READ_KINDS: Dictionary<Kind> = {
  ttl: DURATION,
  keepOnWrite: FLAG,
  retry: RETRY,
  inOrder: FLAG,
  latest: FLAG,
  concurrency: LIMIT,
  batch: OBJECT,
};

const KINDS: Dictionary<Kind> = {
  url: URL_MATCH,
  method: oneOrList('a method such as "GET"', /^[\w-]+$/),
  ...READ_KINDS,
  path: oneOrList('a pattern such as "/api/users/:id"', /./),
  exclusive: FLAG,
  ignoreParams: NAMES,
  ignoreHeaders: NAMES,
  read: FLAG,
  skip: FLAG,
};

const BATCH_KINDS = { url: FUNCTION, pick: FUNCTION, maxSize: LIMIT };

function policyOf(retry: ShareRule['retry']): FullRetryPolicy | undefined {
  if (retry === undefined || retry === 0) return undefined;
  const policy = isNumber(retry) ? { retries: retry } : retry;
  return readStrictOptions(WHERE, policy, RETRY_KINDS, RETRY_DEFAULTS);
}

function batchOf(given: ShareBatch, methods: string[], paths: Rule['paths']): Rule['batch'] {
  const batch = readStrictOptions(WHERE, given, BATCH_KINDS, { maxSize: 50 });
  check(WHERE, 'batch.url', batch.url, FUNCTION);
  if (methods.indexOf('GET') < 0) badArgument(WHERE, 'batch is for GETs');
  // What lies below a record is not in a list of records.
  if (!paths?.every(({ matchesBelow, names }) => names.length > 0 && !matchesBelow))
    badArgument(WHERE, 'batch needs a path with a :name and no /*, such as "/api/users/:id"');
  return batch;
}

/** Refuses fields that contradict each other or the method. */
function checkCombination(rule: ShareRule, methods: string[]): void {
  if (rule.latest && rule.inOrder) badArgument(WHERE, 'a rule takes latest or inOrder, not both');
  for (const method of methods) {
    const isRead = rule.read ?? isSafe(method);
    if (rule.exclusive && isRead)
      badArgument(WHERE, `exclusive is for writes. If this ${method} writes, set read: false`);
    if (!rule.exclusive && !isRead && !isSafe(method))
      badArgument(
        WHERE,
        `a ${method} is a write, and is never shared. If it only reads, add read: true. Against a double click, add exclusive: true`,
      );
  }
  for (const field in READ_KINDS) {
    if (rule.exclusive && (rule as Dictionary)[field])
      badArgument(WHERE, `${field} is for reads, and exclusive is for writes`);
  }
}

function ruleOf(given: ShareRule, index: number, previous: Rule[]): Rule {
  const rule = readStrictOptions(WHERE, given, KINDS, { method: 'GET', ttl: 0 });
  const { batch, concurrency, path, url } = rule;
  const methods = listOf<string>(rule.method).map((method) => method.toUpperCase());
  checkCombination(rule, methods);
  const paths = path ? listOf(path).map((pattern) => new PathPattern(pattern)) : undefined;
  const scope = JSON.stringify([methods, path, String(url)]);
  // The requests that are in flight as the rules change still race with the next ones.
  const same = previous.filter((each) => each.scope === scope)[0] as Rule | undefined;
  return {
    index,
    methods,
    paths,
    url,
    matchesUrl: url === undefined ? undefined : urlMatcher(url),
    scope,
    ttl: rule.ttl,
    keepOnWrite: !!rule.keepOnWrite,
    retry: policyOf(rule.retry),
    order: rule.inOrder ? (same?.order ?? new ResponseOrder()) : undefined,
    latest: rule.latest ? (same?.latest ?? new LatestCalls()) : undefined,
    limit: concurrency ? new ConcurrencyLimit(concurrency) : undefined,
    batch: batch && batchOf(batch, methods, paths),
    exclusive: !!rule.exclusive,
    ignoreParams: listOf(rule.ignoreParams ?? []),
    ignoreHeaders: (rule.ignoreHeaders ?? []).map((name) => name.toLowerCase()),
    read: rule.read ?? !rule.exclusive,
    skip: !!rule.skip,
  };
}

/** `previous` are the rules that these replace. */
export function readRules(setting: ShareSetting, previous: Rule[] = []): Rule[] {
  check(WHERE, 'rules', setting, SETTING);
  if (setting === false) return [];
  return listOf(setting === true ? {} : setting).map((rule, index) =>
    ruleOf(rule, index, previous),
  );
}

/** The first rule that matches. It throws what a rule's `url` function throws. */
export function findRule(rules: Rule[], method: string, url: NormalizedUrl): Rule | undefined {
  let pathname: string | undefined;
  const matchesPath = (pattern: PathPattern): unknown =>
    pattern.match((pathname ??= pathnameOf(url.address)));
  for (const rule of rules) {
    if (rule.methods.indexOf(method) < 0 || (rule.paths && !rule.paths.some(matchesPath))) continue;
    if (!rule.matchesUrl || rule.matchesUrl(url)) return rule;
  }
  return undefined;
}
