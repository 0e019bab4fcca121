import { create, createButton, setAttribute } from './dom';
import type { View } from './view';

/** The tab that a key leads to, as in the ARIA pattern. */
function indexAfter(key: string, index: number, count: number): number | undefined {
  if (key === 'ArrowRight') return (index + 1) % count;
  if (key === 'ArrowLeft') return (index + count - 1) % count;
  if (key === 'Home') return 0;
  return key === 'End' ? count - 1 : undefined;
}

/** A tab for each view, and the one view that is chosen. */
export class Tabs {
  readonly list: HTMLElement;
  readonly body = create('div', { id: 'view', class: 'view', role: 'tabpanel', tabindex: '0' });
  private tabs: HTMLElement[];
  private index = 0;

  constructor(
    private views: View[],
    private onChoice: () => void,
  ) {
    this.tabs = views.map(({ name }, index) =>
      createButton(name, () => this.choose(index), {
        id: `tab-${index}`,
        role: 'tab',
        'aria-controls': 'view',
      }),
    );
    this.list = create('div', { role: 'tablist', 'aria-label': 'Views' }, ...this.tabs);
    this.list.addEventListener('keydown', (event) => {
      const index = indexAfter(event.key, this.index, views.length);
      if (index === undefined || event.altKey || event.metaKey) return;
      event.preventDefault();
      this.choose(index);
    });
    this.show();
  }

  get view(): View {
    return this.views[this.index];
  }

  focus(): void {
    this.tabs[this.index].focus();
  }

  private choose(index: number): void {
    this.index = index;
    this.show();
    this.focus();
    this.onChoice();
  }

  private show(): void {
    this.tabs.forEach((tab, index) => {
      setAttribute(tab, 'aria-selected', index === this.index);
      tab.tabIndex = index === this.index ? 0 : -1;
    });
    setAttribute(this.body, 'aria-labelledby', this.tabs[this.index].id);
    this.body.replaceChildren(this.view.element);
    this.body.scrollTop = 0;
  }
}
