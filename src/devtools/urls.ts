import { shorten } from './format';

export const HIDDEN = '•••';

const LONGEST_URL = 2000;

/** Up to the last `@` before the path, since a password may have one of its own. */
const USER_INFO = /^(\s*(?:[a-z][\w+.-]*:)?\/\/)[^/?#]*@/i;
/** A parameter of the query or the fragment, or one such as `;jsessionid=`. */
const PARAMETER = /([?&#;][^?&#;=]*=)([^&#]*)/g;
const SECRET_NAME =
  /token|secret|passw|credential|signature|authoriz|(api|access|private|subscription)[-_]?key|session[-_]?id|(^|[^a-z])(key|sig|auth|jwt|pass|pwd|sid)=/i;

export function decode(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

function hasSecret(url: string): boolean {
  return USER_INFO.test(url) || (url.match(/[?&#;][^?&#;=]*=/g) ?? []).some(isSecretName);
}

/** The name comes with its `=`. */
export function isSecretName(name: string): boolean {
  return SECRET_NAME.test(decode(name));
}

/** Hides the user and password, and the parameters that are named like a secret or hold one. */
export function hideCredentials(url: string): string {
  return url
    .replace(USER_INFO, `$1${HIDDEN}@`)
    .replace(PARAMETER, (parameter, name: string, value: string) =>
      isSecretName(name) || hasSecret(decode(value)) ? name + HIDDEN : parameter,
    );
}

export function shownUrl(url: string): string {
  return shorten(hideCredentials(url), LONGEST_URL);
}
