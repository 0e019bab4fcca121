import type { Route } from '../findings/routes';
import { create, createButton } from './dom';
import type { Row } from './rows';

const STEPS: Record<string, number | undefined> = { ArrowLeft: -1, ArrowRight: 1 };

/** A method and a path whose segments are buttons. Tab stops once, and the arrow keys move within. */
export function createRouteButtons(toggle: (route: Route, index: number) => void): Row<Route> {
  const element = create('span', { class: 'url', role: 'toolbar' });
  let current: Route | undefined;

  element.addEventListener('keydown', (event) => {
    const step = STEPS[event.key];
    if (!step) return;
    const buttons = Array.from(element.querySelectorAll('button'));
    buttons[buttons.indexOf(event.target as HTMLButtonElement) + step]?.focus();
    event.preventDefault();
  });
  element.addEventListener('focusin', ({ target }) =>
    element
      .querySelectorAll('button')
      .forEach((each) => (each.tabIndex = each === target ? 0 : -1)),
  );

  function draw({ key, method, parts }: Route): void {
    const last = parts.map(({ canToggle }) => canToggle).lastIndexOf(true);
    const nodes = parts.flatMap(({ canToggle, label, name }, index) => [
      '/',
      canToggle
        ? createButton(label, () => toggle(current!, index), {
            class: 'segment',
            'data-index': `${index}`,
            'aria-pressed': `${!!name}`,
            title: name ? 'Use the text that was sent' : 'Match any text in this place',
            tabindex: index === last ? '0' : '-1',
          })
        : label,
    ]);
    element.replaceChildren(create('b', {}, method), ' ', ...(parts.length > 0 ? nodes : ['/']));
    element.dataset.route = key;
    element.setAttribute('aria-label', element.textContent);
  }

  return {
    element,
    paint(route): void {
      if (route.key !== current?.key || route.path !== current.path) draw(route);
      current = route;
    },
  };
}
