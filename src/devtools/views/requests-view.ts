import { create, createButton, setNote, setText } from './dom';
import { counted, joined } from '../format';
import type { Inspector } from '../inspector';
import { createRequestRow } from './request-row';
import { createRows } from './rows';
import { createUrlFilter } from './url-filter';
import type { View } from './view';

const FRAME_MS = 100;

export function createRequestsView({ internals, recorder }: Inspector, repaint: () => void): View {
  const { history } = recorder;
  const filter = createUrlFilter(repaint);
  const counts = create('p', { class: 'counts' });
  const list = create('ol', { class: 'requests', 'aria-label': 'Requests, newest first' });
  const note = create('p', { class: 'note' });
  const paintRows = createRows(list, (request) => request, createRequestRow);

  function noteText(matching: number): string {
    const { requests, saved, sent } = history;
    if (!internals.tap.isInstalled)
      return 'No request can be seen, as $http was made without qUtils. Load qUtils when the app starts.';
    if (requests.length === 0) return 'No requests yet.';
    if (matching === 0) return 'No URL matches.';
    return sent + saved > requests.length ? `Only the latest ${requests.length} are kept.` : '';
  }

  return {
    name: 'Requests',
    element: create(
      'div',
      { class: 'history' },
      create(
        'div',
        { class: 'toolbar' },
        filter.element,
        createButton('Clear history', () => history.clear()),
        counts,
      ),
      list,
      note,
    ),
    paint(): number | undefined {
      const { hits, saved, sent } = history;
      const requests = history.requests.filter(({ url }) => filter.passes(url));
      setText(
        counts,
        joined(`${sent} sent`, counted(hits, 'hit'), saved > 0 && `${saved} saved by share`),
      );
      setNote(note, noteText(requests.length));
      paintRows(requests);
      return requests.some(({ state }) => state === 'waiting') ? FRAME_MS : undefined;
    },
  };
}
