// The browser's own is asynchronous, and missing on plain HTTP.

const BLOCK = 16;
const ROUNDS = 64;
const WORD = 0x100000000;

function firstPrimes(count: number): number[] {
  const primes: number[] = [];
  for (let next = 2; primes.length < count; next++) {
    if (primes.every((prime) => next % prime !== 0)) primes.push(next);
  }
  return primes;
}

function fractionOfRoot(value: number, degree: number): number {
  return ((Math.pow(value, 1 / degree) % 1) * WORD) | 0;
}

const PRIMES = firstPrimes(ROUNDS);
const START = PRIMES.slice(0, 8).map((prime) => fractionOfRoot(prime, 2));
const CONSTANTS = PRIMES.map((prime) => fractionOfRoot(prime, 3));

function rotate(word: number, bits: number): number {
  return (word >>> bits) | (word << (32 - bits));
}

/** Two code units to a word, then a set bit, zeros, and the length in bits. */
function paddedWords(text: string): number[] {
  const marked = text + '\u8000';
  const words: number[] = [];
  for (let at = 0; at < marked.length; at += 2)
    words.push((marked.charCodeAt(at) << 16) | marked.charCodeAt(at + 1));
  while (words.length % BLOCK !== BLOCK - 2) words.push(0);
  return words.concat(0, text.length * 16);
}

function expand(words: number[]): number[] {
  for (let round = BLOCK; round < ROUNDS; round++) {
    const early = words[round - 15];
    const late = words[round - 2];
    const earlyMix = rotate(early, 7) ^ rotate(early, 18) ^ (early >>> 3);
    const lateMix = rotate(late, 17) ^ rotate(late, 19) ^ (late >>> 10);
    words.push((words[round - 16] + earlyMix + words[round - 7] + lateMix) | 0);
  }
  return words;
}

/** The letters are those of the standard, FIPS 180-4. */
function compress(state: number[], schedule: number[]): number[] {
  let [a, b, c, d, e, f, g, h] = state;
  for (let round = 0; round < ROUNDS; round++) {
    const choice = (rotate(e, 6) ^ rotate(e, 11) ^ rotate(e, 25)) + ((e & f) ^ (~e & g));
    const majority = (rotate(a, 2) ^ rotate(a, 13) ^ rotate(a, 22)) + ((a & b) ^ (a & c) ^ (b & c));
    const carried = h + choice + CONSTANTS[round] + schedule[round];
    h = g;
    g = f;
    f = e;
    e = (d + carried) | 0;
    d = c;
    c = b;
    b = a;
    a = (carried + majority) | 0;
  }
  return [a, b, c, d, e, f, g, h].map((word, index) => (word + state[index]) | 0);
}

/** In hex, of the text as UTF-16BE. */
export function sha256(text: string): string {
  const words = paddedWords(text);
  let state = START;
  for (let at = 0; at < words.length; at += BLOCK)
    state = compress(state, expand(words.slice(at, at + BLOCK)));
  return state.map((word) => ((word >>> 0) + WORD).toString(16).slice(1)).join('');
}
