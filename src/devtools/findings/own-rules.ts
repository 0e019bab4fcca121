import type { ShareRule, ShareSetting } from '../../http-once/share-types';
import type { Rule } from '../../http-share/rules';
import type { Share } from '../../http-share/share';
import { isFunction, listOf } from '../../util/values';
import type { Sample } from '../recording/sample';
import type { Fields } from './fields';

export function rulesIn(setting: ShareSetting): ShareRule[] {
  return setting === false ? [] : listOf<ShareRule>(setting === true ? {} : setting);
}

/** The rules that the app itself has given to `share`. */
export class OwnRules {
  readonly list: ShareRule[];
  private compiled: Rule[];

  constructor(
    private share: Share,
    setting: ShareSetting,
  ) {
    this.list = rulesIn(setting);
    this.compiled = share.readRules(setting);
  }

  ruleFor({ request, url }: Sample): ShareRule | undefined {
    try {
      const rule = this.share.findRule(this.compiled, request.method, url);
      return rule && this.list[rule.index];
    } catch {
      // `share` reports the fault of a rule's function, and applies no rule.
      return undefined;
    }
  }
}

/** Whether the app has settled what becomes of these requests, so that Findings has nothing to add. */
export function isSettled(own: ShareRule | undefined): boolean {
  return !!own && (!!own.skip || own.read === false || !!own.exclusive || !!own.batch);
}

export function isOrdered(rule: Pick<ShareRule, 'inOrder' | 'latest'> | undefined): boolean {
  return !!rule?.inOrder || !!rule?.latest;
}

/** Only the first rule that matches applies, so a new rule must repeat these fields of the app's own. */
export function fieldsOf(own: ShareRule = {}): Fields {
  const isKept = ([name, value]: [string, unknown]): boolean =>
    !/^(path|url|method)$/.test(name) &&
    value !== undefined &&
    // A function may use variables that the block cannot see.
    !Object.values(Object(value) as object).some(isFunction);
  return Object.fromEntries(Object.entries(own).filter(isKept));
}
