import { counted } from '../format';
import type { Line } from './block';
import type { Saving } from './finding';
import { codeOf } from './rule-code';

export function savingText({ of, saved }: Saving): string {
  return `saves ${saved} of ${counted(of, 'request')}`;
}

/** The call of `share` with these rules, as ES5. */
export function blockCode(lines: Line[]): string {
  const rows = lines.map(({ reasons, rule, saving }) => {
    const remarks = saving.saved > 0 ? [savingText(saving), ...reasons] : reasons;
    return `  ${codeOf(rule)}, // ${remarks.join('; ')}\n`;
  });
  return `$httpOnceProvider.share([\n${rows.join('')}]);`;
}
