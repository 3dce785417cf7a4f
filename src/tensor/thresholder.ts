// The contract of the fast operators: inverseHankelize(tSvt(hankelize(X, tau), threshold)) without the tensor.
import { type Shape, sliceWeight } from "../kernels/sizes";

/**
 * The factor by which a singular value above the threshold is kept. `index` is 0 for the largest of a Fourier slice.
 * The exact operators also give the value's `weight` in the norm.
 */
export type Gain = (singularValue: number, threshold: number, index: number, weight?: number) => number;

/** Lemma 1: sigma becomes sigma - threshold. */
export const softGain: Gain = (singularValue, threshold) => 1 - threshold / singularValue;

/** Overwrites the singular values of each Fourier slice with their gains, and counts them. */
export function applyGain(
  slices: Float64Array[],
  depth: number,
  threshold: number,
  gain: Gain,
  weight = 1,
): number {
  return slices.reduce((kept, values, slice) => {
    for (let index = 0; index < values.length; index++)
      values[index] = gain(values[index], threshold, index, weight * sliceWeight(slice, depth));
    return kept + values.length;
  }, 0);
}

/** The largest singular value that `show` gives to a gain. */
export async function largestOf(show: (gain: Gain) => Promise<unknown>): Promise<number> {
  let largest = 0;
  await show((value) => (largest = Math.max(largest, value)));
  return largest;
}

/** Matrices are sensors x steps, row by row. Fourth powers of their entries must not overflow or underflow. */
export interface Thresholder {
  readonly shape: Shape;
  /**
   * Writes the thresholded matrix to `result`, which may be `matrix`. Returns how many singular values were kept.
   * An exact operator shows the gain at least the `least` largest of each slice, even if they are under the threshold.
   */
  threshold(
    matrix: Float64Array,
    threshold: number,
    result: Float64Array,
    gain?: Gain,
    least?: number,
  ): Promise<number>;
  /** Gives back its memory and threads. */
  close(): void;
}

export interface Operator extends Thresholder {
  /** The largest singular value of any Fourier slice of the Hankel tensor. */
  largestSingularValue(matrix: Float64Array): Promise<number>;
}

export interface FastOperator extends Operator {
  /** Overwrites `matrix` with its projections on the vectors that `threshold` last kept, times their gains. */
  reapply(matrix: Float64Array): Promise<void>;
}

export interface Resources {
  threads: number;
  signal?: AbortSignal;
  /** How many sensors x steps matrices the caller will allocate, so that they count towards the memory needed. */
  matrices?: number;
}

/** A slice is N x K, so any further singular value is rounding error. */
export function mostRank({ sensors, steps, tau }: Shape): number {
  return Math.min(sensors, steps - tau + 1);
}
