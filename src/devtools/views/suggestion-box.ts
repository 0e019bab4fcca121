import { noop } from '../../util/values';
import { create, createButton, setNote, setShown, setText } from './dom';
import { counted } from '../format';
import { shareCode } from '../findings/rule-code';
import type { SuggestedRule } from '../findings/suggested-rules';
import type { Trial } from '../findings/trial';

const CAUTION =
  'A url in quotes also matches the paths below it. Visit the screens that use those before you copy the rules.';

interface SuggestionBox {
  /** The code, and a bar that stays in view below a long list. */
  readonly elements: HTMLElement[];
  paint(rules: SuggestedRule[]): void;
}

/** The suggested call of `share`, and the switch that tries it. */
export function createSuggestionBox(trial: Trial, onSwitch: () => void): SuggestionBox {
  const lead = create('p');
  const code = create('pre', { tabindex: '0', role: 'group', 'aria-label': 'Suggested code' });
  const toggle = create('input', { id: 'trial', type: 'checkbox' });
  const saved = create('p', { class: 'saved' });
  const copyButton = createButton('Copy', copy);
  toggle.addEventListener('change', () => {
    if (toggle.checked) trial.turnOn();
    else trial.turnOff();
    onSwitch();
  });

  function copy(): void {
    // A page on plain HTTP has no clipboard, so the user can copy the selection.
    getSelection()?.selectAllChildren(code);
    navigator.clipboard
      ?.writeText(code.textContent)
      .then(() => setText(copyButton, 'Copied'), noop);
  }

  const label = create('label', { for: 'trial' }, 'Try these rules until reload');
  const elements = [
    create('div', { class: 'suggestion' }, lead, code, create('p', { class: 'facts' }, CAUTION)),
    create('div', { class: 'trial' }, toggle, label, copyButton, saved),
  ];

  return {
    elements,
    paint(rules): void {
      elements.forEach((element) => setShown(element, rules.length > 0 || trial.isOn()));
      const text = shareCode(rules);
      if (text !== code.textContent) setText(copyButton, 'Copy');
      setText(code, text);
      setText(
        lead,
        trial.ownRules().length > 0
          ? 'Put these rules before the app’s own, in its one call of share:'
          : 'Put this in a config block of the app:',
      );
      toggle.checked = trial.isOn();
      setNote(saved, trial.isOn() ? `${counted(trial.saved, 'request')} saved` : '');
    },
  };
}
