/** The Back button fires the last two. */
const EVENTS = ['mousedown', 'click', 'keydown', 'input', 'popstate', 'hashchange'];

/** The latest thing that the user had done when a request was made. */
export interface LastAction {
  /** Counts up from 1. It is 0 before the first action. */
  readonly number: number;
  /** How long ago it was, in ms. */
  readonly age: number;
}

/** Counts the user's clicks, keys and navigations in the app. */
export class UserActivity {
  private count = 0;
  private actedAt = 0;

  /** Returns a function that stops it. */
  listen(): () => void {
    const note = ({ target }: Event): void => {
      if ((target as Element).localName === 'q-utils-devtools') return;
      this.count++;
      this.actedAt = Date.now();
    };
    EVENTS.forEach((type) => window.addEventListener(type, note, true));
    return () => EVENTS.forEach((type) => window.removeEventListener(type, note, true));
  }

  lastAction(): LastAction {
    return { number: this.count, age: Date.now() - this.actedAt };
  }
}
