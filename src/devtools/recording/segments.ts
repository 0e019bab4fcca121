import { hideCredentials } from '../urls';

/** Stands for an id in a template. No path has it, as it would start the fragment. */
export const ID = '#';

/** One part of a path, between two slashes. */
export interface Segment {
  /** Without the suffix. */
  readonly text: string;
  /** `.json`, `.xml` or nothing. */
  readonly suffix: string;
  /** A `secret`, such as `a;jsessionid=1`, is treated as an id that is never shown. */
  readonly kind: 'literal' | 'id' | 'secret';
}

/** Whether the segment before another one reads like a collection, as `articles` does. */
export function isBelowPlural(before = ''): boolean {
  return before.endsWith('s');
}

function isId(text: string, before: string | undefined): boolean {
  // A number, or an email address.
  if (/^\d+$|.@./.test(text)) return true;
  // Such as `ORD-1042`, a UUID or a hash, but not `v2` or `oauth2`.
  if (/^[\w-]+$/.test(text) && /\d{3}|^(?=\D*\d\D*\d).{16}/.test(text)) return true;
  // Random letters and digits such as `J2cKRXFI`, but not `oauth2Callback`.
  if (/^(?=.*\d)(?=.*[a-z])(?=.*[A-Z])(?!.*[a-z]{4})[^\W_]{8,}$/.test(text)) return true;
  // A slug of three words or more, below a plural. Two words may be an action, as `next-number`.
  return isBelowPlural(before) && /^[^-.]+(-[^-.]+){2,}$/.test(text);
}

/** `path` has no origin, query or final slash. */
export function segmentsOf(path: string): Segment[] {
  const parts = path.split('/').slice(1);
  return parts.map((part, index) => {
    if (hideCredentials(part) !== part) return { text: '', suffix: '', kind: 'secret' };
    const [, text, suffix = ''] = /^([^]*?)(\.json|\.xml)?$/.exec(part)!;
    return { text, suffix, kind: isId(text, parts[index - 1]) ? 'id' : 'literal' };
  });
}

/** The same for paths that differ only in their ids. */
export function templateOf(segments: Segment[], id = ID): string {
  return segments
    .map(({ kind, suffix, text }) => `/${kind === 'literal' ? text : id}${suffix}`)
    .join('');
}
