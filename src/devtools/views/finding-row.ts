import { create, setNote, setText } from './dom';
import type { Finding } from '../findings/findings';
import type { Row } from './rows';

/** These can show or store wrong data. The others only cost time. */
const FAULTS: Finding['kind'][] = ['Race', 'Double write', 'Edited'];

export function createFindingRow({ kind, method, path }: Finding): Row<Finding> {
  const count = create('span', { class: 'facts' });
  const harm = create('p', { class: 'harm' });
  const advice = create('span');
  const code = create('code');
  return {
    element: create(
      'li',
      {},
      create('b', { class: FAULTS.includes(kind) ? 'kind is-fault' : 'kind' }, kind),
      ' ',
      create('span', { class: 'url', title: path }, create('b', {}, method), ` ${path}`),
      ' ',
      count,
      ' ',
      harm,
      ' ',
      create('p', { class: 'fix' }, advice, ' ', code),
    ),
    paint(finding): void {
      setText(count, finding.count);
      setText(harm, finding.harm);
      setText(advice, finding.fix.advice);
      setNote(code, finding.fix.code ?? '');
    },
  };
}
