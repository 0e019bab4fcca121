import { type Conditions, type NetworkConditions, NORMAL } from '../conditions';
import { create, createButton, setAttribute, setNote, setText } from './dom';
import { summaryOf } from '../preview';
import type { View } from './view';

interface Slider {
  name: Exclude<keyof Conditions, 'offline'>;
  label: string;
  max: number;
  step: number;
  unit: string;
}

const SLIDERS: Slider[] = [
  { name: 'delay', label: 'Delay', max: 5000, step: 50, unit: ' ms' },
  { name: 'jitter', label: 'Jitter', max: 2000, step: 50, unit: ' ms' },
  { name: 'failurePercent', label: 'Failure rate', max: 100, step: 5, unit: '%' },
];

const SETTING_LENGTH = 600;

interface Control {
  elements: HTMLElement[];
  paint(conditions: Conditions): void;
}

type Change = (changed: Partial<Conditions>) => void;

function createSlider({ name, label, max, step, unit }: Slider, change: Change): Control {
  const input = create('input', { id: name, type: 'range', max: `${max}`, step: `${step}` });
  const reading = create('span', { class: 'reading', 'aria-hidden': 'true' });
  input.addEventListener('input', () => change({ [name]: input.valueAsNumber }));
  return {
    elements: [create('label', { for: name }, label), input, reading],
    paint(conditions): void {
      input.valueAsNumber = conditions[name];
      setAttribute(input, 'aria-valuetext', conditions[name] + unit);
      setText(reading, conditions[name] + unit);
    },
  };
}

function createOfflineSwitch(change: Change): Control {
  const input = create('input', { id: 'offline', type: 'checkbox' });
  input.addEventListener('change', () => change({ offline: input.checked }));
  return {
    elements: [create('label', { for: 'offline' }, 'Offline'), input],
    paint: ({ offline }) => (input.checked = offline),
  };
}

export function createNetworkView(network: NetworkConditions): View {
  const state = create('p', { class: 'counts' });
  const problem = create('p', { class: 'note problem', role: 'alert', hidden: '' });
  const appSetting = create('code');
  const controls = SLIDERS.map((slider) => createSlider(slider, change)).concat(
    createOfflineSwitch(change),
  );

  function change(changed: Partial<Conditions>): void {
    try {
      network.set({ ...network.get(), ...changed });
    } catch (error) {
      // `$httpDelay` refuses, and says why, where `qUtils` was loaded too late.
      setNote(problem, (error as Error).message);
    }
    paint();
  }

  function paint(): undefined {
    const conditions = network.get();
    const setting = network.appSetting();
    controls.forEach((control) => control.paint(conditions));
    setText(state, network.isOn() ? 'On, in place of the app’s setting' : 'Off');
    setText(appSetting, setting === undefined ? 'none' : summaryOf(setting, SETTING_LENGTH));
  }

  return {
    name: 'Network',
    element: create(
      'div',
      {},
      create(
        'div',
        { class: 'toolbar' },
        state,
        createButton('Turn off', () => change(NORMAL)),
      ),
      create('div', { class: 'conditions' }, ...controls.flatMap(({ elements }) => elements)),
      problem,
      create('p', { class: 'setting' }, 'The app’s own $httpDelay setting: ', appSetting),
    ),
    paint,
  };
}
