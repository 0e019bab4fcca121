import type { UpdateSnapshot } from '../../query/snapshot';
import type { UrlMatch } from '../../util/url';
import { isFunction, isString } from '../../util/values';
import { create, setText } from './dom';
import { counted, joined } from '../format';
import { summaryOf } from '../preview';
import type { Row } from './rows';
import { shownUrl } from '../urls';

const SUBJECT_LENGTH = 120;

function matchText(match: UrlMatch): string {
  if (isFunction(match)) return '(a predicate)';
  return isString(match) ? shownUrl(match) : String(match);
}

export function createUpdateRow({ match, subject, verb }: UpdateSnapshot): Row<UpdateSnapshot> {
  const subjectText = subject === undefined ? '' : ` ${summaryOf(subject, SUBJECT_LENGTH)}`;
  const facts = create('span', { class: 'facts' });
  return {
    element: create(
      'li',
      {},
      create('span', { class: 'url' }, create('b', {}, verb), ` ${matchText(match)}${subjectText}`),
      ' ',
      facts,
    ),
    paint({ isWritten, liveQueries }): void {
      const state = isWritten ? 'written, until the next answer' : 'being written';
      setText(facts, joined(state, counted(liveQueries, 'live query', 'live queries')));
    },
  };
}
