import type { IRootScopeService } from 'angular';
import type { Identifier } from '../http-once/identity';
import { noop } from '../util/values';

/** Says whether `varyBy` can be believed about whose answers these are. */
export class UserGuard {
  /** Who this tab took itself for when another cleared the cache. The cookie may be another's by now. */
  private doubted: { user: string | undefined } | undefined;
  private stopWatching = noop;

  constructor(
    private identifier: Identifier,
    private $rootScope: IRootScopeService,
  ) {}

  isKnown(): boolean {
    const { identifier } = this;
    return (
      identifier.knowsUser &&
      this.user() !== undefined &&
      identifier.userValues().every((value) => value != null)
    );
  }

  isCertain(): boolean {
    this.review();
    return !this.doubted && this.isKnown();
  }

  /** Until a `varyBy` value changes. */
  doubt(): void {
    this.stop();
    this.doubted = { user: this.user() };
    // The same user may log out and in again with no request between.
    this.stopWatching = this.$rootScope.$watch(() => this.review());
  }

  stop(): void {
    this.stopWatching();
    this.stopWatching = noop;
    this.doubted = undefined;
  }

  private review(): void {
    if (this.doubted && this.doubted.user !== this.user()) this.stop();
  }

  private user(): string | undefined {
    try {
      return this.identifier.user();
    } catch {
      // As when it reads the id of a user who has gone.
      return undefined;
    }
  }
}
