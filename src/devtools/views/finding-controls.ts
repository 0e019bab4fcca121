import type { Choices } from '../findings/choices';
import { chosenFields } from '../findings/decision';
import type { Finding, Kind } from '../findings/finding';
import { savingText } from '../findings/block-code';
import { fieldsCode } from '../findings/rule-code';
import { create, setAttribute, setNote, setText } from './dom';
import { WORDINGS } from './finding-text';
import type { Row } from './rows';

const LATEST =
  'Use latest, under which the older caller never gets a response. Does this path fill only one place on the screen?';
const NEEDS_LATEST = 'The late response started further requests, which only latest can stop.';
const BAD_LIST_URL = 'Write the URL for the ids 1 and 2, such as ?id=1&id=2 or ?ids=1,2.';
const HINDERED = 'To save all that, tick the header or the cache buster of this path too.';

const LEADS: Partial<Record<Kind, string>> = {
  Poll: 'Where a rule would match it, use ',
  Duplicate: 'Send it once for each digest, by a rule with only a ',
};

/** A finding that offers a rule. */
export interface Offer {
  readonly finding: Finding;
  /** An unticked parameter or header makes its rule save less. */
  readonly isHindered: boolean;
  /** Another finding offers to save requests of the same path. */
  readonly overlaps: boolean;
  /** It is a parameter or a header that no rule of the block ignores. */
  readonly isUnused: boolean;
}

function createCheckbox(name: string, onChange: (isChecked: boolean) => void): HTMLInputElement {
  const input = create('input', { type: 'checkbox', class: name });
  input.addEventListener('change', () => onChange(input.checked));
  return input;
}

function ruleText(finding: Finding, choices: Choices): string {
  // The field below shows the URL, and the block has the function.
  if (finding.fields!.batch) return 'batch';
  return fieldsCode(chosenFields(finding, choices)!) || 'path';
}

function helpedText({ helps = [] }: Finding): string {
  return helps.map((kind) => `“${kind}”`).join(' or ');
}

function savingNote({ finding, overlaps }: Offer): string {
  if (!finding.saving) return '';
  const saves = savingText(finding.saving);
  if (helpedText(finding)) return `${saves}, together with ${helpedText(finding)}`;
  return overlaps ? `${saves} by itself (savings of one path do not add up)` : saves;
}

function hintFor({ finding, isHindered, isUnused }: Offer, choices: Choices): string {
  if (isUnused && choices.isTicked(finding) && helpedText(finding))
    return `It is not in the code yet. Tick ${helpedText(finding)} for this path too.`;
  if (!chosenFields(finding, choices)) return BAD_LIST_URL;
  if (finding.startsRequests && !choices.usesLatest(finding)) return NEEDS_LATEST;
  return isHindered ? HINDERED : '';
}

/** The checkbox of a finding, its question, and the further answers that its rule needs. */
export function createControls(first: Finding, choices: Choices, onChange: () => void): Row<Offer> {
  function choose(choice: Parameters<Choices['set']>[1]): void {
    choices.set(first, choice);
    onChange();
  }

  const { question } = WORDINGS[first.kind];
  const tick = createCheckbox('tick', (isTicked) => choose({ isTicked }));
  const latest = createCheckbox('latest', (usesLatest) => choose({ usesLatest }));
  const listUrl = create('input', { type: 'text', class: 'list-url', spellcheck: 'false' });
  const code = create('code');
  const saving = create('span', { class: 'saving' });
  const hint = create('p', { class: 'hint', role: 'status' });
  listUrl.addEventListener('input', () => choose({ listUrl: listUrl.value }));

  const lead = LEADS[first.kind] ?? 'Use a rule with ';
  const element = create(
    'div',
    { class: 'offer' },
    create('label', {}, tick, create('span', { class: 'fix' }, lead, code, ' ', saving)),
  );
  if (question) element.append(' ', create('p', { class: 'question' }, question));
  if (first.fields!.batch)
    element.append(
      ' ',
      create('label', { class: 'field' }, 'Its URL for the ids 1 and 2', listUrl),
    );
  if (first.fields!.inOrder)
    element.append(' ', create('label', {}, latest, create('span', { class: 'question' }, LATEST)));
  element.append(' ', hint);

  return {
    element,
    paint(offer): void {
      const { finding } = offer;
      tick.checked = choices.isTicked(finding);
      latest.checked = choices.usesLatest(finding);
      if (finding.fields!.batch) {
        if (listUrl.value !== choices.listUrl(finding)) listUrl.value = choices.listUrl(finding);
        setAttribute(listUrl, 'aria-invalid', !chosenFields(finding, choices));
      }
      setText(code, ruleText(finding, choices));
      setNote(saving, savingNote(offer));
      setNote(hint, hintFor(offer, choices));
    },
  };
}
