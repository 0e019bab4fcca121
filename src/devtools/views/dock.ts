import { create, setAttribute } from './dom';
import { STYLES } from './styles';

const LABEL = 'qUtils devtools';

/** An app would take these for its own hotkeys and outside clicks, and run a digest for them. */
const KEPT_EVENTS = ['keydown', 'keypress', 'keyup', 'input', 'click', 'mousedown'];

/** A modal would take the focus back. jQuery hears of it by capture, so it is stopped on the window. */
const FOCUS_EVENTS = ['focus', 'focusin'];

/** One that went down in the app must come up there. */
function isModifierRelease(event: Event): boolean {
  return event.type === 'keyup' && /^(Shift|Control|Alt|Meta)$/.test((event as KeyboardEvent).key);
}

function addStyles(root: ShadowRoot): void {
  // A content security policy refuses a `<style>`, but not a constructed sheet.
  if (root.adoptedStyleSheets) {
    const sheet = new CSSStyleSheet();
    sheet.replaceSync(STYLES);
    root.adoptedStyleSheets = [sheet];
  } else {
    root.append(create('style', {}, STYLES));
  }
}

/** The corner of the window that is ours, apart from the app's styles and events. */
export class Dock {
  readonly element = create('section', { class: 'dock', popover: 'manual', lang: 'en' });
  private root: ShadowRoot;
  private keepFocus = (event: Event): unknown =>
    event.target === this.host && event.stopPropagation();

  constructor(private host: HTMLElement) {
    // An element that is compiled again has its root already.
    this.root = host.shadowRoot ?? host.attachShadow({ mode: 'open' });
    this.root.replaceChildren(this.element);
    addStyles(this.root);
    KEPT_EVENTS.forEach((type) =>
      this.element.addEventListener(
        type,
        (event) => isModifierRelease(event) || event.stopPropagation(),
      ),
    );
    FOCUS_EVENTS.forEach((type) => window.addEventListener(type, this.keepFocus, true));
  }

  destroy(): void {
    FOCUS_EVENTS.forEach((type) => window.removeEventListener(type, this.keepFocus, true));
    this.element.remove();
  }

  hasFocus(): boolean {
    return !!this.root.activeElement;
  }

  /** Takes a place beside any other on the page. Call it again once the host is in the document. */
  settle(): void {
    const { element, host } = this;
    const place = Math.max(
      0,
      Array.from(document.getElementsByTagName(host.tagName)).indexOf(host),
    );
    element.style.setProperty('--place', String(place));
    setAttribute(element, 'aria-label', place > 0 ? `${LABEL} ${place + 1}` : LABEL);
    // In the top layer, no transform, clipping or stacking of an ancestor applies.
    if (element.isConnected && 'showPopover' in element && !element.matches(':popover-open'))
      element.showPopover();
  }
}
