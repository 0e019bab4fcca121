import {
  check,
  DURATION,
  either,
  FUNCTION,
  isBetween,
  kind,
  type Kind,
  LONGEST_TIMER,
  range,
  STRING,
} from '../util/args';
import { readStrictOptions } from '../util/options';
import { normalizeUrl, URL_MATCH, urlMatcher } from '../util/url';
import { type Dictionary, isArray, isNumber, isPlainObject } from '../util/values';
import type { DelayedRequest, DelayRule, DelaySetting } from './types';

export const WHERE = '$httpDelay';

export type Rule = DelayRule & Required<Pick<DelayRule, 'delay' | 'status'>>;

function isRange(value: unknown): boolean {
  return (
    isArray(value) &&
    value.length === 2 &&
    isBetween(value[0], 0, LONGEST_TIMER) &&
    isBetween(value[1], value[0], LONGEST_TIMER)
  );
}

const KINDS: Dictionary<Kind> = {
  method: STRING,
  url: URL_MATCH,
  delay: either(either(FUNCTION, kind('[min, max]', isRange)), DURATION),
  failRate: range(0, 1),
  status: either(range(-1, 0), range(300, 599)),
};

/** Checks a setting, and returns it as a list of rules. */
export function rulesOf(setting: DelaySetting | undefined): Rule[] {
  if (setting === undefined) return [];
  const isList = isArray(setting) && !isNumber(setting[0]);
  const rules = (
    isList ? setting : [isPlainObject(setting) ? setting : { delay: setting }]
  ) as DelayRule[];
  return rules.map((rule) => readStrictOptions(WHERE, rule, KINDS, { delay: 0, status: -1 }));
}

export function ruleFor(rules: Rule[], request: DelayedRequest): Rule | undefined {
  return rules.filter(
    (rule) =>
      (!rule.method || rule.method.toUpperCase() === request.method) &&
      (!rule.url || urlMatcher(rule.url)(normalizeUrl(request.url))),
  )[0];
}

export function delayOf({ delay }: Rule, request: DelayedRequest, random: () => number): number {
  if (isNumber(delay)) return delay;
  if (typeof delay !== 'function') return delay[0] + random() * (delay[1] - delay[0]);
  const ms = delay(request);
  check(WHERE, 'delay', ms, DURATION);
  return ms;
}
