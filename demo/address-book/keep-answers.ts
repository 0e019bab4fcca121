import type { HttpOnce } from 'angularjs-q-utils';
import type { Session } from './session';

export function keepAnswers(
  $httpOnce: HttpOnce,
  session: Session,
): void {
  // #region shown
  // For each user, across reloads and tabs.
  $httpOnce.varyBy(() => session.user.id);
  // #endregion
}
