import { isArray, isFunction, isPlainObject } from '../util/values';

/** Beyond this, a request may be cyclic. */
const MOST_VALUES = 1000;
const END = {};

/**
 * Says cheaply, in every digest, that a request is what it was: it compares value by value with
 * those last seen, and allocates nothing. When it is not sure, the request keys decide.
 */
export class Fingerprint {
  private values: unknown[] = [];
  private position = 0;
  private isSame = true;

  mayHaveChanged(request: unknown): boolean {
    this.position = 0;
    this.isSame = true;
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

  private walk(value: unknown): void {
    // A function that is written in the request is a new one each time.
    if (typeof value !== 'object' || value === null)
      return this.see(isFunction(value) ? String(value) : value);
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
