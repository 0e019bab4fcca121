import { create, createButton, setNote, setText } from './dom';
import { createFindingRow } from './finding-row';
import { type Finding, listFindings } from '../findings/findings';
import { counted, joined } from '../format';
import type { Inspector } from '../inspector';
import { createRows } from './rows';
import { createSuggestionBox } from './suggestion-box';
import { suggestRules } from '../findings/suggested-rules';
import type { View } from './view';

/** How often cached data is compared, as an edit has no event. */
const EDIT_CHECK_MS = 1000;

export function createFindingsView(inspector: Inspector): View {
  const { edits, internals } = inspector;
  const { traffic, trial } = inspector.recorder;
  const counts = create('p', { class: 'counts' });
  const note = create('p', { class: 'note' });
  const list = create('ul', { class: 'findings', 'aria-label': 'Findings' });
  const suggestion = createSuggestionBox(trial, () => inspector.changed());
  const paintRows = createRows<Finding>(
    list,
    ({ kind, method, path, subject }) => JSON.stringify([kind, method, path, subject]),
    createFindingRow,
  );

  function clear(): void {
    trial.turnOff();
    traffic.clear();
    edits.clear();
    inspector.changed();
  }

  function emptyText(): string {
    return internals.tap.isInstalled
      ? 'Nothing found yet. Use the app as its users do, and come back.'
      : 'No request can be seen. The Requests view says why.';
  }

  return {
    name: 'Findings',
    element: create(
      'div',
      {},
      create('div', { class: 'toolbar' }, counts, createButton('Clear findings', clear)),
      list,
      note,
      ...suggestion.elements,
    ),
    paint(): number | undefined {
      const { endpoints } = traffic;
      const ownRules = trial.ownRules();
      const rules = suggestRules(endpoints, ownRules);
      const findings = listFindings(endpoints, edits.find(), rules, ownRules);
      setText(
        counts,
        joined(
          counted(findings.length, 'finding'),
          rules.size > 0 && `${counted(rules.size, 'rule')} below`,
        ),
      );
      setNote(note, findings.length > 0 ? '' : emptyText());
      paintRows(findings);
      suggestion.paint(Array.from(rules.values()));
      return edits.isWatching ? EDIT_CHECK_MS : undefined;
    },
  };
}
