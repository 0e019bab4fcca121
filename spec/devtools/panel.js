import { $injector, boot, digest } from '../support/app';
import { bootLive, scope } from '../support/live';

let containers = [];

const textOf = (element) => element.textContent.replace(/\s+/g, ' ').trim();

export const bootDevtools = (...modules) => bootLive('qUtils.devtools', ...modules);

/** On AngularJS 1.4 `$httpDelay` cannot reach the manual backend, which comes after `qUtils`. */
export const bootOnNgMock = () => boot('qUtils.query', 'qUtils.devtools');

/** Boots for each spec of a suite. The panel's own timers run on `jasmine.clock()`. */
export function useDevtools() {
  beforeEach(() => {
    jasmine.clock().install();
    bootDevtools();
  });
  afterEach(() => {
    containers.forEach((container) => container.remove());
    containers = [];
    scope.$destroy();
    jasmine.clock().uninstall();
  });
}

/** Digests, and lets the panel paint. */
export async function painted() {
  digest();
  await null;
}

export function mount(
  html = '<q-utils-devtools open></q-utils-devtools>',
  owner = $injector.get('$rootScope'),
) {
  const container = $injector.get('$compile')(`<div>${html}</div>`)(owner);
  containers.push(container);
  document.body.append(container[0]);
  digest();

  const host = container[0].querySelector('q-utils-devtools');
  const root = host.shadowRoot;
  const all = (selector) => [...root.querySelectorAll(selector)];
  const shown = (selector) => all(selector).filter((element) => !element.closest('[hidden]'));
  const nameOf = (button) => button.getAttribute('aria-label') ?? textOf(button);
  const field = (label) => all('label').find((each) => textOf(each) === label).control;

  function enter(input, value) {
    input.value = value;
    input.dispatchEvent(new Event('input', { bubbles: true, composed: true }));
  }

  return {
    host,
    root,
    shown,
    field,
    /** The texts that show, once the panel has painted. */
    async texts(selector) {
      await painted();
      return shown(selector).map(textOf);
    },
    click(name, place = 0) {
      const button = shown('button').filter((each) => nameOf(each) === name)[place];
      button.focus();
      button.click();
    },
    press: (key, modifiers) =>
      root.activeElement.dispatchEvent(
        new KeyboardEvent('keydown', { key, bubbles: true, composed: true, ...modifiers }),
      ),
    focused: () => nameOf(root.activeElement),
    slide: (label, value) => enter(field(label), value),
    filter: (text) => enter(root.querySelector('[type=search]'), text),
  };
}

export function mountOn(view) {
  const panel = mount();
  panel.click(view);
  return panel;
}
