import { addressOf } from '../util/url';

export function withoutQuery(url: string): string {
  return url.replace(/[?#][^]*/, '');
}

export function withoutEnding(text: string, ending: string): string | undefined {
  const length = text.length - ending.length;
  return length >= 0 && text.slice(length) === ending ? text.slice(0, length) : undefined;
}

/**
 * The one spelling of a path that has no slash at its end, with one added: that makes the root a
 * path too, where an empty one would be the page's. Callers do not keep the result, because what a
 * relative path means can change as the user navigates.
 */
export function folderOf(path: string): string {
  return addressOf(`${path}/`);
}

/** The one spelling of a piece of a path. The stem keeps a leading dot from being resolved. */
export function spellPiece(piece: string): string {
  const stem = '/stem';
  return addressOf(stem + piece).slice(stem.length);
}

/** The segments of `address` between `path` and `suffix`, if it has both and none is empty. */
export function segmentsBetween(
  address: string,
  path: string,
  suffix: string,
): string[] | undefined {
  // A slash at the end is optional, unless the suffix asks for it.
  const whole = /\/$/.test(suffix) ? address : address.replace(/\/$/, '');
  const start = withoutEnding(whole, suffix && spellPiece(suffix));
  const folder = folderOf(path);
  if (start === undefined || `${start}/`.lastIndexOf(folder, 0) !== 0) return undefined;
  const segments = start.length < folder.length ? [] : start.slice(folder.length).split('/');
  return segments.indexOf('') < 0 ? segments : undefined;
}
