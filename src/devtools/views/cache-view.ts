import { createUpdateRow } from './update-row';
import { create, createButton, setNote, setShown, setText } from './dom';
import { type Entry, invalidateOnly } from '../entries';
import { createEntryRow } from './entry-row';
import { counted } from '../format';
import type { Inspector } from '../inspector';
import { createRows } from './rows';
import { createUrlFilter } from './url-filter';
import { shownUrl } from '../urls';
import type { View } from './view';

const MOST_ROWS = 100;
const AGE_STEP_MS = 1000;

function noteText(all: number, matching: number): string {
  if (all === 0) return 'The cache is empty.';
  if (matching === 0) return 'No URL matches.';
  return matching > MOST_ROWS ? `And ${matching - MOST_ROWS} more. The filter finds them.` : '';
}

export function createCacheView(inspector: Inspector, repaint: () => void): View {
  const { cache } = inspector;
  const filter = createUrlFilter(repaint);
  const counts = create('p', { class: 'counts' });
  const note = create('p', { class: 'note' });
  const entryList = create('ul', { class: 'entries', 'aria-label': 'Entries' });
  const updateList = create('ul', { 'aria-labelledby': 'changes', tabindex: '0' });
  const updateBox = create(
    'div',
    { class: 'changes' },
    create('p', { id: 'changes' }, 'Optimistic updates'),
    updateList,
  );
  const paintEntries = createRows<Entry>(
    entryList,
    ({ requestKey }) => requestKey.hash,
    (entry) =>
      createEntryRow(entry, inspector.cache.clock, () => invalidateOnly(cache, entry.requestKey)),
  );
  const paintUpdates = createRows(updateList, ({ id }) => id, createUpdateRow);

  return {
    name: 'Cache',
    element: create(
      'div',
      { class: 'cache' },
      create(
        'div',
        { class: 'toolbar' },
        filter.element,
        counts,
        createButton('Clear all', () => cache.clear()),
      ),
      entryList,
      note,
      updateBox,
    ),
    paint(): number | undefined {
      const all = inspector.entries();
      const matching = all.filter(({ requestKey }) => filter.passes(shownUrl(requestKey.url)));
      const updates = inspector.liveQueries()?.updates() ?? [];
      const total = counted(all.length, 'entry', 'entries');
      setText(counts, matching.length < all.length ? `${matching.length} of ${total}` : total);
      setNote(note, noteText(all.length, matching.length));
      paintEntries(matching.slice(0, MOST_ROWS));
      paintUpdates(updates);
      setShown(updateBox, updates.length > 0);
      return matching.length > 0 ? AGE_STEP_MS : undefined;
    },
  };
}
