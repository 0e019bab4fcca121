const INPUT_EVENTS = ['mousedown', 'click', 'keydown', 'input'];
/** The Back button fires these. So does the app, so they do not show that a user is there. */
const NAVIGATION_EVENTS = ['popstate', 'hashchange'];

/** A request is the user's if it starts this soon after an action, or after a response to one. */
const REACTION_MS = 250;
/** For this long, since a chain of requests that never ends is a poll. */
const LONGEST_CHAIN_MS = 5000;

/**
 * What made the app send a request: the user's action with this number, or a `timer`. It is `unknown`
 * until somebody uses the page, as a script that drives the app looks like a timer.
 */
export type Trigger = number | 'timer' | 'unknown';

/** Tells the requests that a user caused from those of a timer. */
export class UserActivity {
  private hasUser = false;
  private actions = 0;
  private actedAt = -Infinity;
  /** When the last action, or a response to it, gave the app something to do. */
  private promptedAt = -Infinity;
  private lastEvent: Event | undefined;

  /** Returns a function that stops it. */
  listen(): () => void {
    const types = INPUT_EVENTS.concat(NAVIGATION_EVENTS);
    const note = (event: Event): void => this.noteAction(event);
    types.forEach((type) => window.addEventListener(type, note, true));
    return () => types.forEach((type) => window.removeEventListener(type, note, true));
  }

  /** Of a request that starts now. */
  trigger(): Trigger {
    if (!this.hasUser) return 'unknown';
    // However long its handlers take, an event is being handled until it has no phase.
    const isReaction = !!this.lastEvent?.eventPhase || Date.now() - this.promptedAt <= REACTION_MS;
    return isReaction ? this.actions : 'timer';
  }

  /** The requests that follow a route's template or resolves are the user's too. */
  noteResponse(trigger: Trigger): void {
    if (trigger === this.actions && Date.now() - this.actedAt <= LONGEST_CHAIN_MS)
      this.promptedAt = Date.now();
  }

  private noteAction(event: Event): void {
    if ((event.target as Element).localName === 'q-utils-devtools') return;
    this.hasUser ||= INPUT_EVENTS.includes(event.type);
    this.actions++;
    this.actedAt = this.promptedAt = Date.now();
    this.lastEvent = event;
  }
}
