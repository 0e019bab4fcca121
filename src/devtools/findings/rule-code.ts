import { isArray, isString } from '../../util/values';
import type { SuggestedRule } from './suggested-rules';

/** Leaves only printable ASCII, and no `<` that could end an inline script. */
function escapeUnsafe(code: string): string {
  return code.replace(
    /[^ -~]|</g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

function literalOf(value: unknown): string {
  if (isArray(value)) return `[${value.map(literalOf).join(', ')}]`;
  return escapeUnsafe(isString(value) ? `'${value.replace(/[\\']/g, '\\$&')}'` : String(value));
}

/** As `ttl: 10000`. */
export function fieldCode(name: string, value: unknown): string {
  return `${name}: ${literalOf(value)}`;
}

/** The call of `share` with these rules, as ES5. */
export function shareCode(rules: SuggestedRule[]): string {
  const lines = rules.map((rule) => {
    const fields = Object.entries(rule).map(([name, value]) => fieldCode(name, value));
    return `  { ${fields.join(', ')} },\n`;
  });
  return `$httpOnceProvider.share([\n${lines.join('')}]);`;
}
