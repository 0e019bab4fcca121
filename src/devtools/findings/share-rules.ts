import type { ShareRule, ShareSetting } from '../../http-once/types';
import { normalizeUrl, urlMatcher } from '../../util/url';
import { listOf } from '../../util/values';

/** Returns the rule that `share` would apply to a GET of this URL. */
export type RuleFinder = (url: string) => ShareRule | undefined;

export function rulesIn(setting: ShareSetting): ShareRule[] {
  if (setting === false) return [];
  return listOf(setting === true ? {} : setting);
}

export function createRuleFinder(rules: ShareRule[]): RuleFinder {
  const reads = rules.filter(({ method = 'GET' }) => String(method).toUpperCase() === 'GET');
  const matchers = reads.map(({ url }) => (url === undefined ? () => true : urlMatcher(url)));
  return (url) => {
    if (reads.length === 0) return undefined;
    const target = normalizeUrl(url);
    try {
      return reads.find((_rule, index) => matchers[index](target));
    } catch {
      // `share` reports the fault of a rule's function, and applies no rule.
      return undefined;
    }
  };
}
