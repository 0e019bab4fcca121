import type { HttpOnce } from 'angularjs-q-utils';
import type { HttpPersist } from 'angularjs-q-utils/persist';
import type { Session } from './session';
import { storage } from './storage';

export function keepAnswers(
  $httpOnce: HttpOnce,
  $httpPersist: HttpPersist,
  session: Session,
): void {
  // #region shown
  // For each user, across reloads and tabs.
  $httpOnce.varyBy(() => session.user.id);
  $httpPersist({ storage, match: '/contacts' });
  // #endregion
}
