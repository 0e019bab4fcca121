import { type Callback, isArray, isFunction, isPlainObject } from '../../util/values';

/** A request with more values than this may be cyclic, and always counts as changed. */
const MAX_VALUES = 1000;
/** Marks the end of an object or an array among the values. */
const END = {};

/**
 * Tells cheaply, in every digest, that a request has not changed. It keeps the values of the last
 * request in one flat list, and compares without allocating. If the request may have changed, the
 * caller compares request keys, which is exact but slow.
 */
export class Fingerprint {
  /** The functions that the app's request function makes anew in each call. They compare by source text. */
  readonly closures: Callback[] = [];
  /** The request has a function that was not there before. If a second read makes it anew, it is a closure. */
  hasNewFunction = false;
  private lastValues: unknown[] = [];
  private valueIndex = 0;
  private isSame = true;
  private isSecondRead = false;

  mayHaveChanged(request: unknown, isSecondRead = false): boolean {
    if (this.closures.length) this.closures.length = 0;
    this.valueIndex = 0;
    this.isSame = true;
    this.hasNewFunction = false;
    this.isSecondRead = isSecondRead;
    this.walk(request);
    this.compareValue(END);
    return !this.isSame;
  }

  /** Compares the next value with the last request's value at that position, and remembers it. */
  private compareValue(value: unknown): void {
    if (this.lastValues[this.valueIndex] !== value) {
      this.lastValues[this.valueIndex] = value;
      this.isSame = false;
    }
    this.valueIndex++;
  }

  private compareFunction(fn: Callback): void {
    const previous = this.lastValues[this.valueIndex];
    const isClosure = previous !== fn && (this.isSecondRead || previous === String(fn));
    if (isClosure) this.closures.push(fn);
    else if (previous !== fn) this.hasNewFunction = true;
    this.compareValue(isClosure ? String(fn) : fn);
  }

  private walk(value: unknown): void {
    if (typeof value !== 'object' || value === null)
      return isFunction(value) ? this.compareFunction(value) : this.compareValue(value);
    if (this.valueIndex > MAX_VALUES) {
      this.isSame = false;
    } else if (isArray(value)) {
      this.compareValue(Array);
      for (const item of value) this.walk(item);
      this.compareValue(END);
    } else if (isPlainObject(value)) {
      this.compareValue(Object);
      for (const name in value) {
        this.compareValue(name);
        this.walk(value[name]);
      }
      this.compareValue(END);
    } else {
      this.isSame = false;
    }
  }
}
