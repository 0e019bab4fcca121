import type { ShareRule, ShareSetting } from '../http-once/types';
import { normalizeUrl, urlMatcher } from '../util/url';
import { listOf } from '../util/values';

export function rulesIn(setting: ShareSetting): ShareRule[] {
  if (setting === false) return [];
  return listOf(setting === true ? {} : setting);
}

/** The rule that `share` would apply to a GET of this URL. */
export function ruleForGet(rules: ShareRule[], url: string): ShareRule | undefined {
  if (rules.length === 0) return undefined;
  const target = normalizeUrl(url);
  try {
    return rules.find(
      ({ method = 'GET', url: match }) =>
        method.toUpperCase() === 'GET' && (match === undefined || urlMatcher(match)(target)),
    );
  } catch {
    // `share` reports the fault of a rule's function, and applies no rule.
    return undefined;
  }
}
