const CONTROL = 'a, button, label';

function controlOf({ target }: MouseEvent): Element {
  return (
    (target as Element).closest(CONTROL) ?? (target as Element)
  );
}

/**
 * The first click of a double click can remove a row or open a
 * form, and so move another control under the pointer. This drops
 * a second click that would land on such a control, or on one that
 * has the attribute `single-click`.
 */
export function guardDoubleClicks(): void {
  let firstClicked: Element | undefined;

  function guard(event: MouseEvent): void {
    const control = controlOf(event);
    // `detail` counts the clicks, and is 0 for the keyboard.
    if (event.detail === 1) firstClicked = control;
    if (event.detail <= 1) return;
    if (
      control === firstClicked &&
      !control.hasAttribute('single-click')
    )
      return;
    event.preventDefault();
    event.stopPropagation();
  }

  // The second `mousedown` would move the focus.
  document.addEventListener('mousedown', guard, true);
  document.addEventListener('click', guard, true);
}
