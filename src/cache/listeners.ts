/** Objects that hear of events. A listener may be added or removed while the others are told. */
export class Listeners<Listener> {
  all: readonly Listener[] = [];

  /** Returns a function that removes the listener. */
  add(listener: Listener): () => void {
    this.all = this.all.concat([listener]);
    return () => (this.all = this.all.filter((each) => each !== listener));
  }

  tell(event: (listener: Listener) => unknown): void {
    this.all.forEach(event);
  }
}
