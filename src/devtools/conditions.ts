import type { DelayRule, DelaySetting, HttpDelay } from '../http-delay/types';
import { angular } from '../util/angular';
import { afterEachCall } from './after-call';

export interface Conditions {
  readonly delay: number;
  readonly jitter: number;
  readonly failurePercent: number;
  readonly offline: boolean;
}

export const NORMAL: Conditions = { delay: 0, jitter: 0, failurePercent: 0, offline: false };

interface Events {
  changed(): void;
  reconnected(): void;
}

function ruleOf({ delay, jitter, failurePercent, offline }: Conditions): DelayRule {
  return {
    delay: jitter > 0 ? [delay, delay + jitter] : delay,
    failRate: offline ? 1 : failurePercent / 100,
  };
}

/** Borrows `$httpDelay` from the app, and gives it back as it was. */
export class NetworkConditions {
  private loan: { conditions: Conditions; appSetting: DelaySetting | undefined } | undefined;

  constructor(
    private $httpDelay: HttpDelay,
    private events: Events,
  ) {
    afterEachCall($httpDelay, 'set', () => this.noteSetting());
    afterEachCall($httpDelay, 'reset', () => this.noteSetting());
  }

  /** They are off, too, once the app has made a newer setting: that one must not be undone. */
  isOn(): boolean {
    return !!this.loan && angular.equals(this.$httpDelay.get(), ruleOf(this.loan.conditions));
  }

  get(): Conditions {
    return this.isOn() ? this.loan!.conditions : NORMAL;
  }

  appSetting(): DelaySetting | undefined {
    return this.isOn() ? this.loan!.appSetting : this.$httpDelay.get();
  }

  set(conditions: Conditions): void {
    const before = this.get();
    if (angular.equals(conditions, before)) return;
    const appSetting = this.appSetting();
    const isNormal = angular.equals(conditions, NORMAL);
    this.loan = undefined;
    this.$httpDelay.set(isNormal ? appSetting : ruleOf(conditions));
    this.loan = isNormal ? undefined : { conditions, appSetting };
    if (before.offline && !conditions.offline) this.events.reconnected();
  }

  /** A setting of the app ends the panel's conditions, as if they were turned off in the panel. */
  private noteSetting(): void {
    const { loan } = this;
    if (!this.isOn()) this.loan = undefined;
    if (loan?.conditions.offline && !this.loan) this.events.reconnected();
    this.events.changed();
  }
}
