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
  private values: unknown[] = [];
  private position = 0;
  private isSame = true;
  private isSecondRead = false;

  mayHaveChanged(request: unknown, isSecondRead = false): boolean {
    if (this.closures.length) this.closures.length = 0;
    this.position = 0;
    this.isSame = true;
    this.hasNewFunction = false;
    this.isSecondRead = isSecondRead;
    this.walk(request);
    this.compare(END);
    return !this.isSame;
  }

  /** Compares the next value with the last request's value at that position, and remembers it. */
  private compare(value: unknown): void {
    if (this.values[this.position] !== value) {
      this.values[this.position] = value;
      this.isSame = false;
    }
    this.position++;
  }

  private compareFunction(fn: Callback): void {
    const previous = this.values[this.position];
    const isClosure = previous !== fn && (this.isSecondRead || previous === String(fn));
    if (isClosure) this.closures.push(fn);
    else if (previous !== fn) this.hasNewFunction = true;
    this.compare(isClosure ? String(fn) : fn);
  }

  private walk(value: unknown): void {
    if (typeof value !== 'object' || value === null)
      return isFunction(value) ? this.compareFunction(value) : this.compare(value);
    if (this.position > MAX_VALUES) {
      this.isSame = false;
    } else if (isArray(value)) {
      this.compare(Array);
      for (const item of value) this.walk(item);
      this.compare(END);
    } else if (isPlainObject(value)) {
      this.compare(Object);
      for (const name in value) {
        this.compare(name);
        this.walk(value[name]);
      }
      this.compare(END);
    } else {
      this.isSame = false;
    }
  }
}
