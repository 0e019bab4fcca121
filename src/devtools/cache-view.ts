import type { Identity } from '../http-once/identity';
import { createChangeRow } from './change-row';
import { create, createButton, setNote, setShown, setText } from './dom';
import { entriesOf, type Entry, invalidateOnly, openChangesOf } from './entries';
import { createEntryRow } from './entry-row';
import { counted } from './format';
import type { Inspector } from './inspector';
import { createRows } from './rows';
import { shownUrl, urlHas } from './urls';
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
  const filter = create('input', {
    type: 'search',
    'aria-label': 'Filter by URL',
    placeholder: 'Filter by URL',
    autocomplete: 'off',
    spellcheck: 'false',
  });
  const counts = create('p', { class: 'counts' });
  const note = create('p', { class: 'note' });
  const entryList = create('ul', { class: 'entries', 'aria-label': 'Entries' });
  const changeList = create('ul', { 'aria-labelledby': 'changes', tabindex: '0' });
  const changeBox = create(
    'div',
    { class: 'changes' },
    create('p', { id: 'changes' }, 'Optimistic changes'),
    changeList,
  );
  const paintEntries = createRows<Entry>(
    entryList,
    ({ answer }) => answer.key,
    (entry) => createEntryRow(entry, (answer) => invalidateOnly(cache, answer)),
  );
  const paintChanges = createRows(changeList, ({ change }) => change, createChangeRow);
  filter.addEventListener('input', repaint);

  function passesFilter({ url }: Identity): boolean {
    const text = filter.value.trim();
    return text === '' || urlHas(shownUrl(url), text);
  }

  return {
    name: 'Cache',
    element: create(
      'div',
      { class: 'cache' },
      create(
        'div',
        { class: 'toolbar' },
        filter,
        counts,
        createButton('Clear all', () => cache.clear()),
      ),
      entryList,
      note,
      changeBox,
    ),
    paint(): number | undefined {
      const hub = inspector.hub();
      const all = entriesOf(cache, hub);
      const matching = all.filter(({ answer }) => passesFilter(answer.identity));
      const changes = openChangesOf(hub);
      const total = counted(all.length, 'entry', 'entries');
      setText(counts, matching.length < all.length ? `${matching.length} of ${total}` : total);
      setNote(note, noteText(all.length, matching.length));
      paintEntries(matching.slice(0, MOST_ROWS));
      paintChanges(changes);
      setShown(changeBox, changes.length > 0);
      return matching.length > 0 ? AGE_STEP_MS : undefined;
    },
  };
}
