import type { IPromise, IRequestConfig } from 'angular';
import { completeOutstandingRequest } from '../util/angular-private';
import { isOlderThan } from '../util/angular-version';
import type { Runtime } from '../work/runtime';

const MARK = '$qUtilsCall';

/** As a function, the mark stays out of JSON and survives a deep copy. */
type MarkedConfig = IRequestConfig & { [MARK]?: () => HttpCall };

/** Hears whether the app took a response: its promise fulfilled, and no interceptor asked again. */
export type VerdictListener = (isAccepted: boolean) => void;

/** One of the app's calls of `$http`, from before its interceptors until it has left them. */
export class HttpCall {
  /** An interceptor made this call from the config of a response that it was handling. */
  isRepeat = false;
  /** Its caller is to hear nothing, though the interceptors see its outcome. */
  isSuperseded = false;
  hasEnded = false;
  /** Its place in the order of a rule with `inOrder`. A repeat has the place of the call that it repeats. */
  rank: number | undefined;
  private listeners: VerdictListener[] = [];
  private marked: MarkedConfig | undefined;

  constructor(private runtime: Runtime) {}

  begin(config: MarkedConfig): void {
    const repeated = config[MARK]?.();
    if (!repeated) return;
    delete config[MARK];
    this.isRepeat = !repeated.hasEnded;
    if (this.isRepeat) this.rank = repeated.rank;
    repeated.tell(false);
  }

  /** Call it as a response enters the interceptors. Its config has a mark until it leaves them. */
  noteResponse(config: MarkedConfig): void {
    this.marked = config;
    config[MARK] = () => this;
  }

  onVerdict(listener: VerdictListener): void {
    this.listeners.push(listener);
  }

  /** For a superseded call, returns a promise that never settles, to take the outcome's place. */
  end(isFulfilled: boolean): IPromise<never> | undefined {
    this.hasEnded = true;
    delete this.marked?.[MARK];
    this.tell(isFulfilled);
    if (!this.isSuperseded) return undefined;
    if (!isOlderThan(6)) completeOutstandingRequest(this.runtime.get('$browser'));
    return this.runtime.$q.defer<never>().promise;
  }

  private tell(isAccepted: boolean): void {
    this.listeners.splice(0).forEach((listener) => listener(isAccepted));
  }
}
