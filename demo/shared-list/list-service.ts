import type { Emitter, EmitterFactory } from 'angularjs-q-utils';

type Listener = (item: string) => void;

export class EventEmitterListService {
  static $inject = ['$emitter'];

  private events: Emitter<{ add: string; remove: string }>;

  // #region shown
  constructor($emitter: EmitterFactory) {
    this.events = $emitter();
  }

  emitAddItem(item: string): void {
    this.events.emit('add', item);
  }

  onAddItem(owner: unknown, listener: Listener): void {
    this.events.on('add', listener, { owner });
  }

  clear(owner: unknown): void {
    this.events.clear(owner);
  }
  // #endregion

  emitRemoveItem(item: string): void {
    this.events.emit('remove', item);
  }

  onRemoveItem(owner: unknown, listener: Listener): void {
    this.events.on('remove', listener, { owner });
  }

  get listenerCount(): number {
    return (
      this.events.listenerCount('add') +
      this.events.listenerCount('remove')
    );
  }
}
