import { type Callback, isArray, isFunction, isPlainObject } from '../../util/values';

/** Beyond this, a request may be cyclic. */
const MOST_VALUES = 1000;
const END = {};

/**
 * Says cheaply, in every digest, that a request is what it was: it compares value by value with
 * those last seen, and allocates nothing. When it is not sure, the request keys decide.
 */
export class Fingerprint {
  /** Those functions of the request that are made anew for each read. They compare by their text. */
  readonly closures: Callback[] = [];
  /** The request has a function that may be such a closure. A second read would tell. */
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
    this.see(END);
    return !this.isSame;
  }

  private see(value: unknown): void {
    if (this.values[this.position] !== value) {
      this.values[this.position] = value;
      this.isSame = false;
    }
    this.position++;
  }

  private seeFunction(fn: Callback): void {
    const known = this.values[this.position];
    const isClosure = known !== fn && (this.isSecondRead || known === String(fn));
    if (isClosure) this.closures.push(fn);
    else if (known !== fn) this.hasNewFunction = true;
    this.see(isClosure ? String(fn) : fn);
  }

  private walk(value: unknown): void {
    if (typeof value !== 'object' || value === null)
      return isFunction(value) ? this.seeFunction(value) : this.see(value);
    if (this.position > MOST_VALUES) {
      this.isSame = false;
    } else if (isArray(value)) {
      this.see(Array);
      for (const item of value) this.walk(item);
      this.see(END);
    } else if (isPlainObject(value)) {
      this.see(Object);
      for (const name in value) {
        this.see(name);
        this.walk(value[name]);
      }
      this.see(END);
    } else {
      this.isSame = false;
    }
  }
}
