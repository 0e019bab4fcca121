import { noop } from '../../util/values';
import type { Advice } from '../findings/advisor';
import { blockCode } from '../findings/block-code';
import { sumOf } from '../findings/lists';
import type { Trial } from '../findings/trial';
import { counted } from '../format';
import { create, createButton, setAttribute, setNote, setShown, setText } from './dom';

const FIRST_CALL = 'Add qUtils to the app’s modules, and put this in a config block:';
const SECOND_CALL = 'Put these rules before the app’s own, in its one call of share:';
const SEGMENTS =
  'Is a user’s or a record’s name still in this code? Click it in its finding first.';

interface SuggestionBox {
  /** The code, and a bar that stays in view below a long list. */
  readonly elements: HTMLElement[];
  focus(this: void): void;
  paint(advice: Advice): void;
  /** The code is out of date, and must not be copied. */
  paintBusy(): void;
}

/** The suggested call of `share`, and the switch that tries it. */
export function createSuggestionBox(trial: Trial, onSwitch: () => void): SuggestionBox {
  const lead = create('p');
  const code = create('pre', { tabindex: '0', role: 'group', 'aria-label': 'Suggested code' });
  const total = create('p', { class: 'total' });
  const toggle = create('input', { id: 'trial', type: 'checkbox' });
  const saved = create('p', { class: 'saved' });
  const copyButton = createButton('Copy', copy);
  toggle.addEventListener('change', () => {
    if (toggle.checked) trial.turnOn();
    else trial.turnOff();
    onSwitch();
  });

  /** Shows the start of the box. To focus long code would show its middle. */
  function reveal(): void {
    box.scrollIntoView({ block: 'start' });
  }

  function copy(): void {
    if (copyButton.getAttribute('aria-disabled') === 'true') return;
    // The button is always in view, but nobody should paste code without a look at it.
    reveal();
    // A page on plain HTTP has no clipboard, so the user can copy the selection.
    getSelection()?.selectAllChildren(code);
    navigator.clipboard
      ?.writeText(code.textContent)
      .then(() => setText(copyButton, 'Copied'), noop);
  }

  const label = create('label', { for: 'trial' }, 'Try these rules until reload');
  const reminder = create('p', { class: 'reminder' }, SEGMENTS);
  const box = create('div', { class: 'suggestion', hidden: '' }, lead, reminder, code, total);
  const elements = [
    box,
    create('div', { class: 'trial', hidden: '' }, toggle, label, copyButton, saved),
  ];

  return {
    elements,
    paintBusy: () => setAttribute(copyButton, 'aria-disabled', true),
    focus(): void {
      code.focus({ preventScroll: true });
      reveal();
    },
    paint({ hasOwnRules, lines }): void {
      elements.forEach((element) => setShown(element, lines.length > 0 || trial.isOn()));
      const text = blockCode(lines);
      const count = sumOf(lines, ({ saving }) => saving.saved);
      if (text !== code.textContent) setText(copyButton, 'Copy');
      setText(code, text);
      setText(lead, hasOwnRules ? SECOND_CALL : FIRST_CALL);
      setText(total, `It would have saved ${counted(count, 'request')} so far.`);
      setAttribute(copyButton, 'aria-disabled', false);
      toggle.checked = trial.isOn();
      setNote(saved, trial.isOn() ? `${counted(trial.saved, 'request')} saved` : '');
    },
  };
}
