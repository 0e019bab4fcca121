import type { IRootScopeService } from 'angular';
import type { CurrentUser } from '../cache/current-user';
import { noop } from '../util/values';

/** Says whether `varyBy` can be believed about whose responses these are. */
export class UserGuard {
  /** Who this tab took itself for when another cleared the cache. The cookie may be another's by now. */
  private doubted: { user: string | undefined } | undefined;
  private stopWatching = noop;

  constructor(
    private user: CurrentUser,
    private $rootScope: IRootScopeService,
  ) {}

  isKnown(): boolean {
    const { user } = this;
    return (
      user.hasVaryBy && user.tryId() !== undefined && user.values().every((value) => value != null)
    );
  }

  isCertain(): boolean {
    this.review();
    return !this.doubted && this.isKnown();
  }

  /** Until a `varyBy` value changes. */
  doubt(): void {
    this.stop();
    this.doubted = { user: this.user.tryId() };
    // The same user may log out and in again with no request between.
    this.stopWatching = this.$rootScope.$watch(() => this.review());
  }

  stop(): void {
    this.stopWatching();
    this.stopWatching = noop;
    this.doubted = undefined;
  }

  private review(): void {
    if (this.doubted && this.doubted.user !== this.user.tryId()) this.stop();
  }
}
