import type { Advice } from '../findings/advisor';
import { type Finding, STARTS_TICKED } from '../findings/finding';
import type { Route } from '../findings/routes';
import { counted, joined } from '../format';
import type { Inspector } from '../inspector';
import type { Edit } from '../recording/edits';
import { create, createButton, setAttribute, setNote, setShown, setText } from './dom';
import type { Offer } from './finding-controls';
import { createFindingRow, type RowActions, rowKeyOf } from './finding-row';
import { WORDINGS } from './finding-text';
import { createRouteButtons } from './route-buttons';
import { createRows } from './rows';
import { createSuggestionBox } from './suggestion-box';
import type { View } from './view';

/** How often cached data is compared, as an edit has no event. */
const EDIT_CHECK_MS = 1000;
/** So many rows show at first, and so many more with each request for more. Faults always show. */
const ROWS_STEP = 50;

const KINDS = Object.keys(STARTS_TICKED);
const SHIELDED = 'A :name would also match these paths, so each has a rule before it:';

function findingOf({ count, fields, method, path }: Edit): Finding {
  return { id: path, kind: 'Edited', routes: [], count, names: fields, place: { method, path } };
}

function largestSavingFirst(one: Finding, other: Finding): number {
  const savedBy = ({ saving }: Finding): number => saving?.saved ?? 0;
  return savedBy(other) - savedBy(one) || KINDS.indexOf(one.kind) - KINDS.indexOf(other.kind);
}

function isFault({ kind }: Finding): boolean {
  return !!WORDINGS[kind].isFault;
}

export function createFindingsView(inspector: Inspector, repaint: () => void): View {
  const { edits, internals } = inspector;
  const { advisor, traffic, trial } = inspector.recorder;
  let mostRows = ROWS_STEP;

  const counts = create('p', { class: 'counts' });
  const note = create('p', { class: 'note' });
  const list = create('ul', { class: 'findings', 'aria-label': 'Findings' });
  const more = createButton('Show more', showMore, { class: 'more', hidden: '' });
  const shieldedList = create('ul');
  const shielded = create(
    'div',
    { class: 'shielded', hidden: '' },
    create('p', {}, SHIELDED),
    shieldedList,
  );
  const suggestion = createSuggestionBox(trial, () => inspector.changed());
  const toCode = createButton('To the code', suggestion.focus, { hidden: '' });
  const toolbar = [counts, toCode, createButton('Clear findings', clear)];
  const element = create(
    'div',
    { class: 'advice' },
    create('div', { class: 'toolbar' }, ...toolbar),
    list,
    more,
    note,
    shielded,
    ...suggestion.elements,
  );

  const actions: RowActions = { choices: advisor.choices, onChoice, toggleSegment };
  const paintRows = createRows<Offer>(list, rowKeyOf, (offer) => createFindingRow(offer, actions));
  const paintShielded = createRows<Route>(
    shieldedList,
    ({ key }) => key,
    () => {
      const buttons = createRouteButtons(toggleSegment);
      return { element: create('li', {}, buttons.element), paint: buttons.paint };
    },
  );

  function onChoice(): void {
    trial.update();
    inspector.changed();
    // Under heavy traffic the next paint may be late, and Copy would get the old block.
    repaint();
  }

  /** The row is replaced, so the focus moves to the same segment of the path that took its place. */
  function toggleSegment(route: Route, index: number): void {
    advisor.routes.toggle(route, index);
    onChoice();
    const key = `${route.method} ${advisor.routes.templateFor(route.samples[0].path)}`;
    Array.from(element.querySelectorAll<HTMLElement>('[data-route]'))
      .find(({ dataset }) => dataset.route === key)
      ?.querySelector<HTMLElement>(`[data-index="${index}"]`)
      ?.focus();
  }

  function showMore(): void {
    const firstNew = mostRows;
    mostRows += ROWS_STEP;
    repaint();
    list.children[firstNew]?.querySelector<HTMLElement>('[tabindex="0"], input')?.focus();
  }

  function clear(): void {
    trial.turnOff();
    traffic.clear();
    advisor.choices.clear();
    edits.clear();
    mostRows = ROWS_STEP;
    inspector.changed();
  }

  function emptyText(): string {
    return internals.tap.isInstalled
      ? 'Nothing found yet. Use the app as its users do, and come back.'
      : 'No request can be seen. The Requests view says why.';
  }

  function paintFindings({ findings: ofTraffic, hindered }: Advice): void {
    const findings = ofTraffic.concat(edits.find().map(findingOf)).sort(largestSavingFirst);
    const shown = findings.filter((finding, index) => index < mostRows || isFault(finding));
    const faults = findings.filter(isFault).length;
    setText(
      counts,
      joined(
        counted(findings.length, 'finding'),
        faults > 0 && counted(faults, 'fault').replace(' ', '\u00a0'),
      ),
    );
    setNote(note, findings.length > 0 ? '' : emptyText());
    paintRows(shown.map((finding) => ({ finding, isHindered: hindered.has(finding.id) })));
    setShown(more, shown.length < findings.length);
  }

  return {
    name: 'Findings',
    element,
    paint(): number | undefined {
      const advice = advisor.advise(trial.appSetting());
      setAttribute(element, 'aria-busy', !advice);
      if (!advice) {
        setText(counts, 'Replaying…');
        suggestion.paintBusy();
        return 0;
      }
      paintFindings(advice);
      paintShielded(advice.shielded);
      setShown(shielded, advice.shielded.length > 0);
      setShown(toCode, advice.lines.length > 0);
      suggestion.paint(advice);
      return advice.renewAfter ?? (edits.isWatching ? EDIT_CHECK_MS : undefined);
    },
  };
}
