// No markup is ever parsed: URLs and data can only become text, and no page's policy is offended.

export function create<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Record<string, string> = {},
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const element = document.createElement(tag);
  Object.keys(attributes).forEach((name) => element.setAttribute(name, attributes[name]));
  element.append(...children);
  return element;
}

export function createButton(
  label: string,
  onClick: () => void,
  attributes?: Record<string, string>,
): HTMLButtonElement {
  const button = create('button', { type: 'button', ...attributes }, label);
  button.addEventListener('click', onClick);
  return button;
}

/** Leaves a text that is the same alone, and with it the user's selection. */
export function setText(element: Element, text: string): void {
  if (element.textContent !== text) element.textContent = text;
}

export function setAttribute(element: Element, name: string, value: string | boolean): void {
  if (element.getAttribute(name) !== String(value)) element.setAttribute(name, String(value));
}

export function setShown(element: Element, isShown: boolean): void {
  element.toggleAttribute('hidden', !isShown);
}

/** Shows the element only while there is a text. */
export function setNote(element: Element, text: string): void {
  setText(element, text);
  setShown(element, text !== '');
}
