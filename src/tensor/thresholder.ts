// The contract of the fast operators: inverseHankelize(tSvt(hankelize(X, tau), threshold)) without the tensor.
import type { Shape } from "../kernels/sizes";

/** The factor by which a singular value above the threshold is kept. `index` is 0 for the largest of a Fourier slice. */
export type Gain = (singularValue: number, threshold: number, index: number) => number;

/** Lemma 1: sigma becomes sigma - threshold. */
export const softGain: Gain = (singularValue, threshold) => 1 - threshold / singularValue;

/** Matrices are sensors x steps, row by row. Fourth powers of their entries must not overflow or underflow. */
export interface Thresholder {
  readonly shape: Shape;
  /** Writes the thresholded matrix to `result`, which may be `matrix`. Returns how many singular values were kept. */
  threshold(matrix: Float64Array, threshold: number, result: Float64Array, gain?: Gain): Promise<number>;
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
