import { type User, users } from './sample-data';

export function userInAddress(): User {
  const wanted = new URLSearchParams(location.search).get('user');
  return (
    users.find(({ id }) => String(id) === wanted) ?? users[0]
  );
}

/**
 * Who is signed in. That is kept in the page's address, where it
 * survives a reload and each tab can have its own.
 */
export class Session {
  user = userInAddress();

  constructor() {
    // The address may name a user who does not exist.
    if (location.search)
      history.replaceState(null, '', this.link + location.hash);
  }

  /** Opens this page as this user. */
  get link(): string {
    return `?user=${this.user.id}`;
  }

  signIn(user: User): void {
    this.user = user;
    if (user !== userInAddress())
      history.pushState(null, '', this.link + location.hash);
  }
}
