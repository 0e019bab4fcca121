import { noop } from '../util/values';
import { create, createButton, setText } from './dom';
import { counted } from './format';
import type { Row } from './rows';
import { shareCode } from './rule-code';
import type { SuggestedRule } from './suggested-rules';
import type { Trial } from './trial';

/** The suggested call of `share`, and the switch that tries it. */
export function createSuggestionBox(trial: Trial, onSwitch: () => void): Row<SuggestedRule[]> {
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

  return {
    element: create(
      'div',
      { class: 'suggestion' },
      lead,
      code,
      create(
        'div',
        { class: 'trial' },
        toggle,
        create('label', { for: 'trial' }, 'Try these rules until reload'),
        copyButton,
      ),
      saved,
    ),
    paint(rules): void {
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
      setText(saved, trial.isOn() ? `${counted(trial.saved, 'request')} saved` : '');
    },
  };
}
