const MODULUS = 2147483647;

/** The Park-Miller generator, whose products stay exact in a double. Returns 0 up to 1. */
export function seededRandom(seed = Math.random()): () => number {
  // The sine spreads seeds that are small or close together over the whole range.
  let state = ((Math.sin(seed) * 1e9) | 0) + 1e9 + 1;
  return () => (state = (state * 48271) % MODULUS) / MODULUS;
}
