import { HankelKernels } from "../kernels/hankel-kernels";
import { type HankelLayout, planLayout, type Shape } from "../kernels/hankel-layout";
import { requireMemory } from "./memory";

export interface Resources {
  threads: number;
  signal?: AbortSignal;
  /** How many sensors x steps matrices the caller will allocate, so that they count towards the memory needed. */
  matrices?: number;
}

/** The data, and the results as they are handed back. */
const MATRICES_AROUND = 4;

/** The factor by which a singular value above the threshold is kept. */
export type Gain = (singularValue: number, threshold: number) => number;

export interface Thresholder {
  /** Writes the thresholded matrix to `result`, and returns how many singular values were kept. */
  threshold(matrix: Float64Array, threshold: number, result: Float64Array, gain?: Gain): Promise<number>;
  /** The largest singular value of any Fourier slice of the Hankel tensor. */
  largestSingularValue(matrix: Float64Array): Promise<number>;
  /** Gives back its memory and threads. */
  close(): void;
}

/** Lemma 1: sigma becomes sigma - threshold. */
export const softGain: Gain = (singularValue, threshold) => 1 - threshold / singularValue;

/**
 * inverseHankelize(tSvt(hankelize(X, tau), threshold)) without the tensor: see docs/operator.md.
 * Matrices are sensors x steps, row by row. Fourth powers of their entries must not overflow or underflow.
 */
export class HankelOperator {
  private constructor(
    private readonly layout: HankelLayout,
    private readonly kernels: HankelKernels,
  ) {}

  /** The operator holds memory and threads until it is closed. */
  static async open(shape: Shape, { threads, signal, matrices = 0 }: Resources): Promise<HankelOperator> {
    requireMemory(shape, (tried) => ({
      kernelBytes: planLayout(tried, threads).bytes,
      otherBytes: 8 * (matrices + MATRICES_AROUND) * tried.sensors * tried.steps,
    }));
    const layout = planLayout(shape, threads);
    return new HankelOperator(layout, await HankelKernels.open(layout, signal));
  }

  close(): void {
    this.kernels.close();
  }

  /** Writes the thresholded matrix to `result`, and returns how many singular values were kept. */
  async threshold(
    matrix: Float64Array,
    threshold: number,
    result: Float64Array,
    gain = softGain,
  ): Promise<number> {
    await this.kernels.correlate(matrix);
    let kept = 0;
    for (const values of await this.kernels.decompose(threshold, this.mostRank)) {
      for (let index = 0; index < values.length; index++) values[index] = gain(values[index], threshold);
      kept += values.length;
    }
    if (kept <= this.layout.mostProjected) await this.kernels.project(result);
    else await this.kernels.filter(result);
    return kept;
  }

  /** The largest singular value of any Fourier slice of the Hankel tensor. */
  async largestSingularValue(matrix: Float64Array): Promise<number> {
    await this.kernels.correlate(matrix);
    const slices = await this.kernels.decompose(0, 1);
    return slices.reduce((largest, [value = 0]) => Math.max(largest, value), 0);
  }

  /** A slice is N x K, so any further singular value is rounding error. */
  private get mostRank(): number {
    const { sensors, steps, tau } = this.layout;
    return Math.min(sensors, steps - tau + 1);
  }
}
