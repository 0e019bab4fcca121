import { create, createButton, setNote, setText } from './dom';
import { counted, joined } from './format';
import type { Inspector } from './inspector';
import { createRequestRow } from './request-row';
import { createRows } from './rows';
import type { View } from './view';

const FRAME_MS = 100;

export function createRequestsView({ history, internals }: Inspector): View {
  const counts = create('p', { class: 'counts' });
  const list = create('ol', { class: 'requests', 'aria-label': 'Requests, newest first' });
  const note = create('p', { class: 'note' });
  const paintRows = createRows(list, (request) => request, createRequestRow);

  function noteText(): string {
    const { requests, sent } = history;
    if (!internals.tap.isInstalled)
      return 'No request can be seen, as $http was made without qUtils. Load qUtils when the app starts.';
    if (sent === 0) return 'No requests yet.';
    return sent > requests.length ? `Only the latest ${requests.length} are kept.` : '';
  }

  return {
    name: 'Requests',
    element: create(
      'div',
      {},
      create(
        'div',
        { class: 'toolbar' },
        counts,
        createButton('Clear history', () => history.clear()),
      ),
      list,
      note,
    ),
    paint(): number | undefined {
      const { hits, requests, sent } = history;
      setText(counts, joined(`${sent} sent`, counted(hits, 'hit')));
      setNote(note, noteText());
      paintRows(requests);
      return requests.some(({ state }) => state === 'waiting') ? FRAME_MS : undefined;
    },
  };
}
