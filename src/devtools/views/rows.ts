export interface Row<Item> {
  readonly element: HTMLElement;
  paint(item: Item): void;
}

/** Returns a function that shows items in `list`. A row stays in place, so it keeps focus and state. */
export function createRows<Item>(
  list: HTMLElement,
  keyOf: (item: Item) => unknown,
  createRow: (item: Item) => Row<Item>,
): (items: Item[]) => void {
  const rows = new Map<unknown, Row<Item>>();

  return (items) => {
    const keys = new Set(items.map(keyOf));
    rows.forEach(({ element }, key) => {
      if (keys.has(key)) return;
      element.remove();
      rows.delete(key);
    });

    const focused = (list.getRootNode() as ShadowRoot).activeElement ?? null;
    let next = list.firstElementChild;
    items.forEach((item) => {
      const row = rows.get(keyOf(item)) ?? createRow(item);
      rows.set(keyOf(item), row);
      row.paint(item);
      // To move an element takes its focus away, so the rows in front of that one move instead.
      if (row.element === next || row.element.contains(focused))
        next = row.element.nextElementSibling;
      else list.insertBefore(row.element, next);
    });
  };
}
