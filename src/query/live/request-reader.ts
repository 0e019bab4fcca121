import type { Call } from '../../http-once/call';
import type { KeyBuilder } from '../../http-once/key-builder';
import { type Callback, isFunction, propertyOf } from '../../util/values';
import { Fingerprint } from '../value/fingerprint';
import type { Settings } from './options';

/** Reads the request of a live query, which may be a function. */
export class RequestReader {
  private target: unknown;
  private fingerprint = new Fingerprint();
  /** By source text, what stands for all the closures that one place in the function has made. */
  private standIns = new Map<string, object>();

  constructor(
    private keys: KeyBuilder,
    private request: unknown,
    private settings: Settings,
  ) {
    this.target = request;
  }

  /**
   * Returns whether it needs a new call, which a fetch does for its closures too. Throws what the
   * function throws.
   */
  read(isFetching = false): boolean {
    const { fingerprint, request } = this;
    if (!isFunction(request)) return false;
    const mayHaveChanged = fingerprint.mayHaveChanged((this.target = request()));
    if (fingerprint.hasNewFunction) fingerprint.mayHaveChanged((this.target = request()), true);
    return mayHaveChanged || (isFetching && fingerprint.closures.length > 0);
  }

  /** The call for what was last read, unless that was falsy. Throws for a bad request. */
  call(): Call | undefined {
    // Else each new closure of a transform would make it another request.
    for (const closure of this.fingerprint.closures)
      this.keys.settings.alias(closure, this.standInFor(closure));
    return this.target ? this.settings.callFor(this.target) : undefined;
  }

  /** What tells one `select` from another. Call it right after `call`. */
  identityOf(select: unknown): unknown {
    return this.isClosure(select) ? this.standInFor(select) : select;
  }

  /** The `select` of the last read, if that is a closure. */
  newestSelect(): Callback | undefined {
    const select = propertyOf(this.target, 'select');
    return this.isClosure(select) ? select : undefined;
  }

  private isClosure(value: unknown): value is Callback {
    return this.fingerprint.closures.indexOf(value as Callback) >= 0;
  }

  private standInFor(closure: Callback): object {
    const text = String(closure);
    if (!this.standIns.has(text)) this.standIns.set(text, {});
    return this.standIns.get(text)!;
  }
}
