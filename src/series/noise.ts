// The one estimate of noise, which every stage of the method uses.

/** In mean sizes. A larger value counts as this much. */
const CLIP = 2.5;

/** The estimate before scaling, on standard normal noise. */
const NORMAL_MEAN = 0.777;

const [ENOUGH_VALUES, MOST_ROUNDS, SETTLED] = [4096, 12, 0.97];

const sizes = new Float64Array(ENOUGH_VALUES + 1);

/**
 * The mean of the clipped sizes, scaled to be 1 for standard normal noise. Gaps are left out; 0 if all are gaps.
 * With `less`, it is that of their differences.
 */
export function spread(values: Float64Array, less?: Float64Array): number {
  // The golden ratio's multiples fall into step with no period.
  const stride = values.length <= ENOUGH_VALUES ? 1 : values.length / ENOUGH_VALUES + 0.0618034;
  let count = 0;
  for (let place = 0, step = 0; step < values.length; step = (place += stride) | 0) {
    const size = Math.abs(less ? values[step] - less[step] : values[step]);
    // Gaps fall at random, so a branch would often be guessed wrong.
    sizes[count] = size;
    count += +(size === size);
  }
  sizes[count] = 0;
  let mean = Infinity;
  for (let round = 0; round < MOST_ROUNDS && count > 0; round++) {
    const before = mean;
    const limit = CLIP * mean;
    // Two sums, so that neither waits for its own last term.
    let even = 0;
    let odd = 0;
    for (let index = 0; index < count; index += 2) {
      even += sizes[index] < limit ? sizes[index] : limit;
      odd += sizes[index + 1] < limit ? sizes[index + 1] : limit;
    }
    mean = (even + odd) / count;
    if (mean >= SETTLED * before) break;
  }
  return count > 0 ? mean / NORMAL_MEAN : 0;
}
