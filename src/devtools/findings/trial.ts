import type { ShareRule, ShareSetting } from '../../http-once/types';
import type { Share } from '../../http-share/share';
import type { TappedRequest } from '../../http-tap/tap';
import { shareCode } from './rule-code';
import { createRuleFinder, type RuleFinder, rulesIn } from './share-rules';
import { type SuggestedRule, suggestRules } from './suggested-rules';
import { Throttle } from '../throttle';
import type { Traffic } from '../recording/traffic';

interface Run {
  readonly appSetting: ShareSetting;
  /** Of the suggested rules. */
  readonly code: string;
  readonly ruleFor: RuleFinder;
  /** What `share` made of the rules. Another object there means that the app has set its own. */
  readonly setting: ShareSetting;
}

/** Puts the suggested rules before the app's own, and takes them away again. */
export class Trial {
  /** How many requests the suggested rules have saved since it was turned on. */
  saved = 0;
  private run: Run | undefined;
  private updating = new Throttle(() => this.update());

  constructor(
    private share: Share,
    private traffic: Traffic,
  ) {}

  /** It is off, too, once the app has set newer rules: those must not be undone. */
  isOn(): boolean {
    return this.run?.setting === this.share.setting;
  }

  ownRules(): ShareRule[] {
    return rulesIn(this.appSetting());
  }

  turnOn(): void {
    this.saved = 0;
    this.apply(this.suggestions());
  }

  turnOff(): void {
    if (this.isOn()) this.share.set(this.appSetting());
    this.run = undefined;
  }

  /** Keeps what is tried the same as what is suggested, as when a repeat turns out to be a poll. */
  updateSoon(): void {
    // Not at once, since `share` is in the middle of a request.
    if (this.isOn()) this.updating.soon();
  }

  noteSaved({ method, url }: TappedRequest): void {
    if (this.isOn() && method === 'GET' && this.run!.ruleFor(url)) this.saved++;
  }

  private update(): undefined {
    if (!this.isOn()) return;
    const rules = this.suggestions();
    if (shareCode(rules) !== this.run!.code) this.apply(rules);
  }

  private appSetting(): ShareSetting {
    return this.isOn() ? this.run!.appSetting : this.share.setting;
  }

  private suggestions(): SuggestedRule[] {
    return Array.from(suggestRules(this.traffic.endpoints, this.ownRules()).values());
  }

  private apply(rules: SuggestedRule[]): void {
    const appSetting = this.appSetting();
    this.share.set([...rules, ...rulesIn(appSetting)]);
    this.run = {
      appSetting,
      code: shareCode(rules),
      ruleFor: createRuleFinder(rules),
      setting: this.share.setting,
    };
  }
}
