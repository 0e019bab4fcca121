/** The distance from now, as the clock may have been set back. */
export function ageOf(time: number): number {
  return Math.abs(Date.now() - time);
}

export function isFresh({ arrivedAt }: { arrivedAt?: number }, ttl: number): boolean {
  return ttl === Infinity || arrivedAt === undefined || ageOf(arrivedAt) < ttl;
}
