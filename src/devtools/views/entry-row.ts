import type { Clock } from '../../util/clock';
import { create, createButton, setAttribute, setShown, setText } from './dom';
import type { Entry } from '../entries';
import { ageText, counted, joined } from '../format';
import { previewOf } from '../preview';
import type { Row } from './rows';
import { shownUrl } from '../urls';

/** How many characters of the data show at first, and how many more with each request for more. */
const PREVIEW_STEP = 10000;

function factsText({ cached, liveQueries, remark }: Entry, clock: Clock): string {
  return joined(
    cached ? `${ageText(clock.ageOf(cached.arrivedAt))} old` : 'no response yet',
    liveQueries > 0 && counted(liveQueries, 'live query', 'live queries'),
    remark,
  );
}

export function createEntryRow(entry: Entry, clock: Clock, invalidate: () => void): Row<Entry> {
  let response = entry.cached?.response;
  let previewLength = 0;

  const url = shownUrl(entry.requestKey.url);
  const facts = create('span', { class: 'facts' });
  const data = create('pre', { tabindex: '0', role: 'group', 'aria-label': `Data of ${url}` });
  const more = createButton('Show more', () => showData(previewLength + PREVIEW_STEP));
  const look = create('div', { class: 'look' }, data, more);
  const toggle = createButton('Data', () => showData(previewLength > 0 ? 0 : PREVIEW_STEP), {
    'aria-label': `Data of ${url}`,
  });

  function showData(length: number): void {
    const preview = response && length > 0 ? previewOf(response.data, length) : undefined;
    setShown(toggle, !!response);
    previewLength = length;
    setAttribute(toggle, 'aria-expanded', !!preview);
    setShown(look, !!preview);
    setText(data, preview?.text ?? '');
    if (!preview?.isCut && more.matches(':focus')) data.focus();
    setShown(more, !!preview?.isCut);
  }

  showData(0);
  return {
    element: create(
      'li',
      {},
      create('span', { class: 'url', title: url }, create('b', {}, entry.method), ` ${url}`),
      ' ',
      facts,
      ' ',
      create(
        'span',
        { class: 'actions' },
        toggle,
        ' ',
        createButton('Invalidate', invalidate, { 'aria-label': `Invalidate ${url}` }),
      ),
      look,
    ),
    paint(current): void {
      setText(facts, factsText(current, clock));
      if (current.cached?.response === response) return;
      response = current.cached?.response;
      showData(previewLength);
    },
  };
}
