import { type User, users } from './sample-data';

/**
 * Who is signed in. That is kept in the page's address, where it
 * survives a reload and each tab can have its own.
 */
export class Session {
  user: User;

  constructor() {
    const wanted = new URLSearchParams(location.search).get(
      'user',
    );
    this.user =
      users.find(({ id }) => String(id) === wanted) ?? users[0];
  }

  /** Opens this page as this user. */
  get link(): string {
    return `?user=${this.user.id}`;
  }

  signIn(user: User): void {
    this.user = user;
    history.replaceState(null, '', this.link + location.hash);
  }
}
