import type { Advice } from '../findings/advisor';
import { type Finding, STARTS_TICKED } from '../findings/finding';
import { groupBy } from '../findings/lists';
import type { Route } from '../findings/routes';
import { counted } from '../format';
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
const SEGMENTS = 'If a path holds a user’s or a record’s name, click that name to match them all.';
const SHIELDED =
  'The code keeps these paths out of a rule that would match them. If one is just another record, click its name:';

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

function introText(findings: Finding[]): string {
  if (findings.length === 0) return '';
  const faults = findings.filter(isFault).length;
  if (faults === 0) return SEGMENTS;
  return `${counted(faults, 'highlighted finding')} can show or store wrong data. ${SEGMENTS}`;
}

function offersOf(findings: Finding[], { hindered, lines }: Advice): Offer[] {
  const ignored = lines.flatMap(({ rule }) =>
    [rule.ignoreParams ?? [], rule.ignoreHeaders ?? []].flat(),
  );
  const savers = groupBy(
    findings.filter(({ names, saving }) => saving && !names),
    ({ routes }) => routes[0].key,
  );
  return findings.map((finding) => ({
    finding,
    isHindered: hindered.has(finding.id),
    overlaps: (savers.get(finding.routes[0]?.key)?.length ?? 0) > 1,
    isUnused: !!finding.names && !ignored.includes(finding.names[0]),
  }));
}

export function createFindingsView(inspector: Inspector, repaint: () => void): View {
  const { edits, internals } = inspector;
  const { advisor, traffic, trial } = inspector.recorder;
  let mostRows = ROWS_STEP;

  const counts = create('p', { class: 'counts' });
  const intro = create('p', { class: 'intro', hidden: '' });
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
    intro,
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

  function paintFindings(advice: Advice): void {
    const findings = advice.findings.concat(edits.find().map(findingOf)).sort(largestSavingFirst);
    const shown = offersOf(findings, advice).filter(
      ({ finding }, index) => index < mostRows || isFault(finding),
    );
    setText(counts, counted(findings.length, 'finding'));
    setNote(intro, introText(findings));
    setNote(note, findings.length > 0 ? '' : emptyText());
    paintRows(shown);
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
