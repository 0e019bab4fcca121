import { createCacheView } from './cache-view';
import { Dock } from './dock';
import { create, createButton, setNote, setShown } from './dom';
import { createFindingsView } from './findings-view';
import type { Inspector } from '../inspector';
import { createNetworkView } from './network-view';
import { createRequestsView } from './requests-view';
import { Tabs } from './tabs';
import { Throttle } from '../throttle';

/** One `<q-utils-devtools>`: a button, and the panel that it opens. */
export class Panel {
  private dock: Dock;
  private tabs: Tabs;
  private launcher: HTMLElement;
  private sheet: HTMLElement;
  /** Say that the network or `share` is not as the app set it, which is easily forgotten. */
  private badges = [create('span', { class: 'badge' }), create('span', { class: 'badge' })];
  private painting = new Throttle(() => this.paint());
  private stopListening: () => void;
  private stopWatching: (() => void) | undefined;

  constructor(
    host: HTMLElement,
    private inspector: Inspector,
    private isOpen: boolean,
  ) {
    const repaint = (): void => this.painting.now();
    this.tabs = new Tabs(
      [
        createRequestsView(inspector, repaint),
        createCacheView(inspector, repaint),
        createFindingsView(inspector, repaint),
        createNetworkView(inspector.network),
      ],
      repaint,
    );
    this.launcher = createButton('qUtils devtools ', () => this.open(), {
      class: 'launcher',
      'aria-expanded': 'false',
    });
    this.launcher.append(this.badges[0]);
    this.sheet = this.createSheet();
    this.dock = new Dock(host);
    this.dock.element.append(this.launcher, this.sheet);

    this.stopListening = inspector.listen(() => this.painting.soon());
    this.setOpen(isOpen);
    // An element is often linked before it is put in the document.
    this.painting.soon();
  }

  destroy(): void {
    this.stopListening();
    this.stopWatching?.();
    this.painting.cancel();
    this.dock.destroy();
  }

  private createSheet(): HTMLElement {
    const { list, body } = this.tabs;
    const close = createButton('×', () => this.close(), { class: 'close', 'aria-label': 'Close' });
    const head = create('div', { class: 'head' }, list, this.badges[1], close);
    const sheet = create('div', { class: 'sheet' }, head, body);
    sheet.addEventListener('keydown', ({ key, target }) => {
      // In a search field that has text, the key is the browser's, to empty it.
      const isForField = (target as Element).matches('[type=search]:not(:placeholder-shown)');
      if (key === 'Escape' && !isForField) this.close();
    });
    return sheet;
  }

  private open(): void {
    this.setOpen(true);
    this.tabs.focus();
  }

  private close(): void {
    this.setOpen(false);
    this.launcher.focus();
  }

  private setOpen(isOpen: boolean): void {
    this.isOpen = isOpen;
    setShown(this.launcher, !isOpen);
    setShown(this.sheet, isOpen);
    this.stopWatching?.();
    this.stopWatching = isOpen ? this.inspector.watch(() => this.painting.soon()) : undefined;
    this.painting.now();
  }

  private badgeText(): string {
    const { network, recorder } = this.inspector;
    const { offline, failurePercent } = network.get();
    if (offline) return 'offline';
    if (failurePercent > 0) return 'faulty';
    if (network.isOn()) return 'slowed';
    return recorder.trial.isOn() ? 'trial' : '';
  }

  private paint(): number | undefined {
    const { dock, tabs } = this;
    dock.settle();
    this.badges.forEach((badge) => setNote(badge, this.badgeText()));
    if (!this.isOpen) return undefined;

    const hadFocus = dock.hasFocus();
    const wait = tabs.view.paint();
    // The row that had it is gone, and the keyboard would be back at the top of the page.
    if (hadFocus && !dock.hasFocus()) tabs.body.focus();
    // An element that was removed behind AngularJS's back must not tick for ever.
    return dock.element.isConnected ? wait : undefined;
  }
}
