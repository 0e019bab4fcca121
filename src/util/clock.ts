/** The time by which one injector measures ages, such as that of a cached response. */
export class Clock {
  /** How far `$mockClock` has moved this clock ahead of `Date.now()`, in ms. */
  offset = 0;

  now(): number {
    return Date.now() + this.offset;
  }

  /** The distance from now, as the computer's clock may have been set back. */
  ageOf(time: number): number {
    return Math.abs(this.now() - time);
  }

  /** An entry from the future has an unknown age, so it is younger than no finite `ttl`. */
  isFresh({ arrivedAt }: { arrivedAt?: number }, ttl: number): boolean {
    if (ttl === Infinity || arrivedAt === undefined) return true;
    const age = this.now() - arrivedAt;
    return age >= 0 && age < ttl;
  }
}
