import type { Runtime } from '../work/runtime';
import { type Settings, WHERE } from './options';

/** Tells the app what has happened, without ever throwing into the cache. */
export class Reporter {
  private hasWarnedOfStorage = false;
  private hasWarnedOfData = false;

  constructor(
    private runtime: Runtime,
    private onError: Settings['onError'],
  ) {}

  /** The storage or the channel has failed. */
  report(error: unknown): void {
    const { onError, runtime } = this;
    if (onError) {
      this.tell(() => onError(error));
    } else if (!this.hasWarnedOfStorage) {
      this.hasWarnedOfStorage = true;
      runtime
        .get('$log')
        .warn(`[$qUtils:storage] ${WHERE}: ${error}. Give onError to hear of each failure`);
    }
  }

  /** Calls back the app, perhaps from outside a digest. */
  tell(callback: (() => void) | undefined): void {
    if (!callback) return;
    try {
      callback();
      this.runtime.digestSoon();
    } catch (thrown) {
      this.runtime.reportSoon(thrown);
    }
  }

  warnOfData(message: string): void {
    if (!this.hasWarnedOfData) this.runtime.get('$log').warn(message);
    this.hasWarnedOfData = true;
  }
}
