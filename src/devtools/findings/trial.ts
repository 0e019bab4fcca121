import type { ShareRule, ShareSetting } from '../../http-once/share-types';
import type { Rule } from '../../http-share/rules';
import type { Share } from '../../http-share/share';
import type { TappedRequest } from '../../http-tap/tap';
import { normalizeUrl } from '../../util/url';
import { Throttle } from '../throttle';
import type { Advisor } from './advisor';
import { toShareRule } from './fields';
import { rulesIn } from './own-rules';
import { codeOf } from './rule-code';

interface Run {
  readonly appSetting: ShareSetting;
  /** Says which rules are on trial. */
  readonly signature: string;
  readonly rules: Rule[];
  /** What `share` made of the rules. Another object there means that the app has set its own. */
  readonly setting: ShareSetting;
}

/** Puts the suggested rules before the app's own, and takes them away again. */
export class Trial {
  /** How many requests the suggested rules have saved since it was turned on. */
  saved = 0;
  private run: Run | undefined;
  private updating = new Throttle(() => (this.isOn() ? this.apply() : undefined));

  constructor(
    private share: Share,
    private advisor: Advisor,
  ) {}

  /** It is off, too, once the app has set newer rules: those must not be undone. */
  isOn(): boolean {
    return this.run?.setting === this.share.setting;
  }

  appSetting(): ShareSetting {
    return this.isOn() ? this.run!.appSetting : this.share.setting;
  }

  turnOn(): void {
    const { setting } = this.share;
    this.saved = 0;
    if (!this.isOn()) this.run = { appSetting: setting, signature: '', rules: [], setting };
    this.update();
  }

  turnOff(): void {
    if (this.isOn()) this.share.set(this.appSetting());
    this.run = undefined;
  }

  /** Keeps what is tried the same as what is suggested, as when a repeat turns out to be a poll. */
  update(): void {
    this.updating.now();
  }

  /** The same for new traffic. Not at once, since `share` is in the middle of a request. */
  updateSoon(): void {
    if (this.isOn()) this.updating.soon();
  }

  noteSaved(request: TappedRequest): void {
    if (this.isOnTrial(request.method, request.url)) this.saved++;
  }

  /** The combined request of a batch is one that the app would not have sent. */
  noteBatch({ args, method }: TappedRequest): void {
    // The arguments are still those of the first record's request.
    const [, url] = args;
    if (this.isOnTrial(method, String(url))) this.saved--;
  }

  private isOnTrial(method: string, url: string): boolean {
    return this.isOn() && !!this.share.findRule(this.run!.rules, method, normalizeUrl(url));
  }

  /** Returns the ms after which to go on, if the advice is not ready or not up to date. */
  private apply(): number | undefined {
    const { share } = this;
    const appSetting = this.appSetting();
    const advice = this.advisor.advise(appSetting);
    if (!advice) return 0;
    const { lines, renewAfter } = advice;
    // New rules drop what is cached, so it does not count that savings have changed their order.
    const signature = lines
      .flatMap(({ rule }) => [rule.path].flat().map((path) => codeOf({ ...rule, path })))
      .sort()
      .join();
    if (signature === this.run!.signature) return renewAfter;
    const rules: ShareRule[] = lines.map(({ rule }) => toShareRule(rule));
    share.set([...rules, ...rulesIn(appSetting)], { isTrial: true });
    this.run = { appSetting, signature, rules: share.readRules(rules), setting: share.setting };
    return renewAfter;
  }
}
