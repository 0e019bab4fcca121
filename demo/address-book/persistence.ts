import type { HttpOnce } from 'angularjs-q-utils';
import type { HttpPersist } from 'angularjs-q-utils/persist';
import type { Session } from './session';
import { storage as browserStorage } from './storage';

export function persistContacts(
  $httpOnce: HttpOnce,
  $httpPersist: HttpPersist,
  session: Session,
): void {
  // `undefined` would be taken for a slip, and warned of.
  const storage = browserStorage ?? null;
  // #region shown
  // For each user, across reloads and tabs.
  $httpOnce.varyBy(() => session.user.id);
  $httpPersist({
    storage,
    match: '/contacts',
    // Another tab has logged in or out.
    onClear: () => location.reload(),
  });
  // #endregion
}
