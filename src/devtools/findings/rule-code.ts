import { isArray, isObject, isString } from '../../util/values';
import type { Fields } from './fields';
import { ListUrl } from './list-url';

/** Leaves only printable ASCII, and no `<` that could end an inline script. */
function escapeUnsafe(code: string): string {
  return code.replace(
    /[^ -~]|</g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

function functionOf({ end, separator, start }: ListUrl): string {
  const termsOf = (pieces: string[]): string[] =>
    pieces.flatMap((piece, index) => (index % 2 ? `params.${piece}` : piece ? codeOf(piece) : []));
  const terms = [...termsOf(start), `ids.join(${codeOf(separator)})`, ...termsOf(end)];
  const parameters = start.length + end.length > 2 ? 'ids, params' : 'ids';
  return `function (${parameters}) { return ${terms.join(' + ')}; }`;
}

/** A value as ES5. */
export function codeOf(value: unknown): string {
  if (value instanceof ListUrl) return `{ url: ${functionOf(value)} }`;
  if (isArray(value)) return `[${value.map(codeOf).join(', ')}]`;
  if (isObject(value)) return `{ ${fieldsCode(value)} }`;
  return escapeUnsafe(isString(value) ? `'${value.replace(/[\\']/g, '\\$&')}'` : String(value));
}

/** As `ttl: 10000, keepOnWrite: true`. */
export function fieldsCode(fields: Fields): string {
  return Object.entries(fields)
    .filter(([, value]) => value !== undefined)
    .map(([name, value]) => `${name}: ${codeOf(value)}`)
    .join(', ');
}
