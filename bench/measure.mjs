const WARM_UP_ROUNDS = 2;
const SAMPLE_MS = 100;

/**
 * Repeats a side for at least `SAMPLE_MS`, checking every result, and gives ns per item. Its
 * `prepare` runs before each repeat, and is not timed.
 */
async function sample(name, { items, prepare, run, expected }) {
  let elapsed = 0;
  let runs = 0;
  for (let start = performance.now(); elapsed < SAMPLE_MS; elapsed = performance.now() - start) {
    if (prepare) {
      prepare();
      start = performance.now() - elapsed;
    }
    const result = await run();
    if (result !== expected) throw new Error(`${name} gave ${result}, not ${expected}`);
    runs++;
  }
  return (elapsed * 1e6) / (runs * items);
}

/** Times the sides in alternating rounds. Gives the time of each round, by side. */
export async function compare(sides, rounds) {
  const names = Object.keys(sides);
  const samples = Object.fromEntries(names.map((name) => [name, []]));
  for (let round = -WARM_UP_ROUNDS; round < rounds; round++) {
    for (const name of names.reverse()) {
      const time = await sample(name, sides[name]);
      if (round >= 0) samples[name].push(time);
      await new Promise((resolve) => setTimeout(resolve));
    }
  }
  return samples;
}

export function quartiles(numbers) {
  const sorted = numbers.toSorted((a, b) => a - b);
  return [0.25, 0.5, 0.75].map((share) => sorted[Math.round(share * (sorted.length - 1))]);
}

/** Divides round by round, which cancels out a machine whose speed drifts. */
export const ratios = (times, baseline) => times.map((time, round) => time / baseline[round]);
