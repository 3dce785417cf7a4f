// The one estimate of noise, which every stage of the method uses.

/** In mean sizes. A larger value counts as this much. */
const CLIP = 2.5;

/** The estimate before scaling, on standard normal noise. */
const NORMAL_MEAN = 0.777;

const [ENOUGH_VALUES, MOST_ROUNDS, SETTLED] = [4096, 12, 0.97];

const sizes = new Float64Array(ENOUGH_VALUES);

/**
 * The mean of the clipped sizes, scaled to be 1 for standard normal noise. Gaps are left out; 0 if all are gaps.
 * With `less`, it is that of their differences.
 */
export function spread(values: Float64Array, less?: Float64Array): number {
  // The golden ratio's multiples fall into step with no period.
  const stride = values.length <= ENOUGH_VALUES ? 1 : values.length / ENOUGH_VALUES + 0.0618034;
  let count = 0;
  for (let place = 0; place < values.length; place += stride) {
    const size = Math.abs(values[Math.floor(place)] - (less ? less[Math.floor(place)] : 0));
    // Gaps fall at random, so a branch would often be guessed wrong.
    sizes[count] = size;
    count += +(size === size);
  }
  let mean = Infinity;
  for (let round = 0; round < MOST_ROUNDS && count > 0; round++) {
    const before = mean;
    const limit = CLIP * mean;
    let total = 0;
    for (let index = 0; index < count; index++) total += sizes[index] < limit ? sizes[index] : limit;
    mean = total / count;
    if (mean >= SETTLED * before) break;
  }
  return count > 0 ? mean / NORMAL_MEAN : 0;
}
