// A regression for each sensor, drawn towards the one that fits all sensors: a sensor with little data borrows.
import { CholeskyDecomposition, Matrix } from "ml-matrix";

/** Numbers in one sensor's sums: the lower triangle of the products of the features and the target. */
export const sumsLength = (features: number): number => ((features + 1) * (features + 2)) / 2;

/** `row` holds the features, then the target. */
export function addRow(sums: Float64Array, row: Float64Array, weight: number): void {
  for (let first = 0, at = 0; first < row.length; first++) {
    const scaled = weight * row[first];
    if (scaled === 0) at += first + 1;
    else for (let second = 0; second <= first; second++) sums[at++] += scaled * row[second];
  }
}

/** The slopes that minimize the squared error plus `pull` times their squared distance from `prior`. */
export function solveRidge(sums: Float64Array, prior: ArrayLike<number>, pull: ArrayLike<number>): number[] {
  const count = prior.length;
  const [gram, moments] = [new Matrix(count, count), new Matrix(count, 1)];
  for (let first = 0, at = 0; first < count; first++) {
    for (let second = 0; second < first; second++, at++)
      gram.set(first, second, sums[at]).set(second, first, sums[at]);
    // The relative term keeps equal features apart where the sums dwarf the pull.
    gram.set(first, first, sums[at++] * (1 + 1e-9) + pull[first]);
    moments.set(first, 0, sums[(count * (count + 1)) / 2 + first] + pull[first] * prior[first]);
  }
  const factors = new CholeskyDecomposition(gram);
  return factors.isPositiveDefinite() ? factors.solve(moments).getColumn(0) : Array.from(prior);
}

export interface Shrinkage {
  /** The slopes that hold with no data. */
  prior: number[];
  /** By feature, in rows of unit size: the pull of the prior on the network's slopes, and of those on a sensor's. */
  network: number[];
  sensor: number[];
}

/** `sums` holds every sensor's, one after another, and so does the result. */
export function solveSensors(sums: Float64Array, { prior, network, sensor }: Shrinkage): Float64Array {
  const length = sumsLength(prior.length);
  const pooled = new Float64Array(length);
  for (let at = 0; at < sums.length; at++) pooled[at % length] += sums[at];
  const shared = solveRidge(pooled, prior, network);
  const slopes = new Float64Array((sums.length / length) * prior.length);
  for (let index = 0; index * length < sums.length; index++)
    slopes.set(solveRidge(sums.subarray(index * length), shared, sensor), index * prior.length);
  return slopes;
}
