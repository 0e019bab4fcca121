import { pathOf } from '../util/url';
import { HIDDEN, hideCredentials } from './urls';

const ORIGIN = /^([a-z][\w+.-]*:)?\/\/[^/]*/i;
const SEGMENT = /([^/]+?)(\.json|\.xml)?(?=\/|$)/g;
const NUMBER = /^\d+$/;
/** Such as `ORD-1042`, a UUID or a hash, but not `v2` or `oauth2`. */
const CODE = /^(?=[\w-]+$)(.*\d{3}|(?=.*\d.*\d).{16})/;

/** Marks an id. No path has it, as it would start the fragment. */
const ID = '#';

/** A path without its ids and secrets. */
export interface PathTemplate {
  /** With one character for each id, so that a longer text is a more specific path. */
  readonly text: string;
  /** Whether one of its ids is more than a number. */
  readonly hasCode: boolean;
}

export function templateOf(url: string): PathTemplate {
  const path = hideCredentials(pathOf(url));
  const origin = ORIGIN.exec(path)?.[0] ?? '';
  let hasCode = false;
  const rest = path.slice(origin.length).replace(SEGMENT, (segment, name: string, suffix = '') => {
    if (NUMBER.test(name)) return ID + suffix;
    if (!CODE.test(name)) return segment;
    hasCode = true;
    return ID + suffix;
  });
  return { text: origin + rest, hasCode };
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
export function patternOf({ hasCode, text }: PathTemplate): RegExp {
  const source = text
    .replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&')
    .split(HIDDEN)
    .join('[^?]*')
    .split(ID)
    .join(hasCode ? '[\\w-]*\\d[\\w-]*' : '\\d+');
  return new RegExp(`^${source}\\/?(\\?|$)`);
}
