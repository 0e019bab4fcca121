import { pathOf } from '../../util/url';
import { HIDDEN, hideCredentials } from '../urls';

const ORIGIN = /^([a-z][\w+.-]*:)?\/\/[^/]*/i;
const SEGMENT = /([^/]+?)(\.json|\.xml)?(?=\/|$)/g;

/** The kinds of id: how to know one, and the pattern that a rule uses for it. */
const ID_KINDS: { isOne(name: string, before: string): boolean; pattern: string }[] = [
  { isOne: (name) => /^\d+$/.test(name), pattern: '\\d+' },
  // Such as `ORD-1042`, a UUID or a hash, but not `v2` or `oauth2`.
  {
    isOne: (name) => /^[\w-]+$/.test(name) && /\d{3}|^(?=\D*\d\D*\d).{16}/.test(name),
    pattern: '[\\w-]*\\d[\\w-]*',
  },
  // A slug of three words or more, below a plural. Two words may be an action, as `next-number`.
  {
    isOne: (name, before) => before.endsWith('s/') && /^[^-.]+(-[^-.]+){2,}$/.test(name),
    pattern: '[^/?-]+(-[^/?-]+){2,}',
  },
];

/** Marks an id. No path has it, as it would start the fragment. */
const ID = '#';

/** A path without its ids and secrets. */
export interface PathTemplate {
  /** With one character for each id, so that a longer text is a more specific path. */
  readonly text: string;
  /** For the kinds of id that it has had. */
  readonly idPatterns: Set<string>;
}

export function templateOf(url: string): PathTemplate {
  const path = hideCredentials(pathOf(url));
  const origin = ORIGIN.exec(path)?.[0] ?? '';
  const idPatterns = new Set<string>();
  function withoutId(segment: string, name: string, suffix = '', at: number, all: string): string {
    const kind = ID_KINDS.find(({ isOne }) => isOne(name, all.slice(0, at)));
    if (kind) idPatterns.add(kind.pattern);
    return kind ? ID + suffix : segment;
  }
  return { text: origin + path.slice(origin.length).replace(SEGMENT, withoutId), idPatterns };
}

/** As `/persons/:id`. */
export function shownPath({ text }: PathTemplate): string {
  return text.split(ID).join(':id') || '/';
}

/** Whether its text can stand as the `url` of a rule. That of the root would match everything. */
export function isLiteral({ text }: PathTemplate): boolean {
  return !text.includes(ID) && !text.includes(HIDDEN) && text.replace(ORIGIN, '') !== '';
}

/** Matches the path with any ids and any query, and nothing below it. */
export function patternOf({ idPatterns, text }: PathTemplate): RegExp {
  const anyId = Array.from(idPatterns).join('|');
  const source = text
    .replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&')
    .split(HIDDEN)
    .join('[^?]*')
    .split(ID)
    .join(idPatterns.size > 1 ? `(${anyId})` : anyId);
  return new RegExp(`^${source}\\/?(\\?|$)`);
}
