// A regression for each sensor, drawn towards the one that fits all sensors: a sensor with little data borrows.

const rowStart = (row: number): number => (row * (row + 1)) >> 1;

/** Numbers in one sensor's sums: the lower triangle of the products of the features and the target. */
export const sumsLength = (features: number): number => rowStart(features + 1);

/** `row` holds the features, then the target. */
export function addRow(sums: Float64Array, row: Float64Array, weight: number): void {
  for (let first = 0, at = 0; first < row.length; first++) {
    const scaled = weight * row[first];
    if (scaled === 0) at += first + 1;
    else for (let second = 0; second <= first; second++) sums[at++] += scaled * row[second];
  }
}

/**
 * Sets `slopes` to those that minimize the squared error plus `pull` times their squared distance from `prior`.
 * It factors `sums` in place, by Cholesky: the target's row comes out as the forward substitution. This runs for
 * every sensor every day, where a library's matrices would cost more than all the scoring.
 */
export function solveRidge(
  sums: Float64Array,
  prior: ArrayLike<number>,
  pull: ArrayLike<number>,
  slopes: Float64Array,
): void {
  const count = slopes.length;
  const target = rowStart(count);
  for (let feature = 0; feature < count; feature++) {
    // The relative term keeps equal features apart where the sums dwarf the pull.
    sums[rowStart(feature) + feature] += 1e-9 * sums[rowStart(feature) + feature] + pull[feature];
    sums[target + feature] += pull[feature] * prior[feature];
  }
  for (let first = 0; first <= count; first++) {
    const row = rowStart(first);
    for (let second = 0; second <= first && second < count; second++) {
      const other = rowStart(second);
      let rest = sums[row + second];
      for (let at = 0; at < second; at++) rest -= sums[row + at] * sums[other + at];
      sums[row + second] = first === second ? Math.sqrt(rest) : rest / sums[other + second];
    }
  }
  for (let feature = count - 1; feature >= 0; feature--) {
    let rest = sums[target + feature];
    for (let later = feature + 1; later < count; later++)
      rest -= sums[rowStart(later) + feature] * slopes[later];
    slopes[feature] = rest / sums[rowStart(feature) + feature];
  }
  if (!Number.isFinite(slopes[0])) slopes.set(prior);
}

export interface Shrinkage {
  /** The slopes that hold with no data. */
  prior: number[];
  /** By feature, in rows of unit size: the pull of the prior on the network's slopes, and of those on a sensor's. */
  network: number[];
  sensor: number[];
  /** Whether no slope may be negative. */
  isPositive: boolean;
}

/** A pull that holds a slope at 0. */
const PINNED = 1e30;

/** `solveRidge`, which leaves `sums` as they are. Slopes that come out negative and must not be are held at 0, until none does. */
function solveWithin(
  sums: Float64Array,
  prior: ArrayLike<number>,
  pull: number[],
  isPositive: boolean,
  slopes: Float64Array,
): void {
  const [towards, pulls, factor] = [new Float64Array(prior), pull.slice(), new Float64Array(sums.length)];
  for (let isAgain = true; isAgain;) {
    factor.set(sums);
    solveRidge(factor, towards, pulls, slopes);
    isAgain = false;
    for (let feature = 0; isPositive && feature < slopes.length; feature++) {
      if (!(slopes[feature] < 0) || pulls[feature] === PINNED) continue;
      [towards[feature], pulls[feature], isAgain] = [0, PINNED, true];
    }
  }
}

/** `sums` holds every sensor's, one after another, and so does `slopes`. */
export function solveSensors(
  sums: Float64Array,
  { prior, network, sensor, isPositive }: Shrinkage,
  slopes: Float64Array,
): void {
  const [count, length] = [prior.length, sumsLength(prior.length)];
  const [all, shared] = [new Float64Array(length), new Float64Array(count)];
  for (let first = 0; first < sums.length; first += length)
    for (let at = 0; at < length; at++) all[at] += sums[first + at];
  solveWithin(all, prior, network, isPositive, shared);
  for (let index = 0; index * length < sums.length; index++) {
    const own = sums.subarray(index * length, (index + 1) * length);
    solveWithin(own, shared, sensor, isPositive, slopes.subarray(index * count, (index + 1) * count));
  }
}
