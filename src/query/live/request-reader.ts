import type { Call } from '../../http-once/call';
import type { KeyBuilder } from '../../http-once/key-builder';
import { type Callback, isFunction, propertyOf } from '../../util/values';
import { Fingerprint } from '../value/fingerprint';
import type { ObserverOptions } from './options';

/** Reads the request of a live query, which may be a function. */
export class RequestReader {
  private lastResult: unknown;
  private fingerprint = new Fingerprint();
  /** By source text, one object that stands for all the closures that the request function makes of that text. */
  private standIns = new Map<string, object>();

  constructor(
    private keys: KeyBuilder,
    private request: unknown,
    private options: ObserverOptions,
  ) {
    this.lastResult = request;
  }

  /**
   * Runs the request function, and returns whether a new call must be made from its result. A fetch
   * needs a new call even for an unchanged request, to get its newest closures. Throws what the
   * request function throws.
   */
  read(isAboutToFetch = false): boolean {
    const { fingerprint, request } = this;
    if (!isFunction(request)) return false;
    const mayHaveChanged = fingerprint.mayHaveChanged((this.lastResult = request()));
    if (fingerprint.hasNewFunction) fingerprint.mayHaveChanged((this.lastResult = request()), true);
    return mayHaveChanged || (isAboutToFetch && fingerprint.closures.length > 0);
  }

  /** The call for the last result, or `undefined` if the result was falsy. Throws for a bad request. */
  call(): Call | undefined {
    // Otherwise each new closure of a transform would count as another request.
    for (const closure of this.fingerprint.closures)
      this.keys.settings.alias(closure, this.standInFor(closure));
    return this.lastResult ? this.options.callFor(this.lastResult) : undefined;
  }

  /** A value that differs only for a really different `select`. Call it right after `call`. */
  identityOf(select: unknown): unknown {
    return this.isClosure(select) ? this.standInFor(select) : select;
  }

  /** The `select` of the last result, if the request function makes it anew each time. */
  newestSelect(): Callback | undefined {
    const select = propertyOf(this.lastResult, 'select');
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
