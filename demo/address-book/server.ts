import type {
  IHttpBackendService,
  IHttpInterceptor,
  IHttpProvider,
} from 'angular';
import type { MockCrud } from 'angularjs-q-utils/mock';
import { contacts, users } from './sample-data';
import type { Session } from './session';
import { storage } from './storage';

export function serveContacts(
  $httpBackend: IHttpBackendService,
  $mockCrud: MockCrud,
): void {
  // #region shown
  // The backend, at /book/users/:id/contacts.
  const db = $mockCrud.db(
    { users, contacts },
    { baseUrl: '/book', storage },
  );
  // #endregion
  $httpBackend.whenPOST('/reset').respond(() => {
    db.reset();
    return [204, '', {}, 'No Content'];
  });
}

/**
 * Stands in for a session cookie: the app requests `/contacts`,
 * whoever is signed in, and gets that user's.
 */
export function routeToUser($httpProvider: IHttpProvider): void {
  $httpProvider.interceptors.push([
    'Session',
    (session: Session): IHttpInterceptor => ({
      request: (config) => ({
        ...config,
        url: config.url.replace(
          /^\/contacts/,
          `/book/users/${session.user.id}/contacts`,
        ),
      }),
    }),
  ]);
}
