import { HankelKernels } from "../kernels/hankel-kernels";
import { type HankelLayout, planLayout } from "../kernels/hankel-layout";
import type { Shape } from "../kernels/sizes";
import { mostRank, type Operator, type Resources, softGain } from "./thresholder";

/** The exact operator, from the N x N Gram matrix of each Fourier slice: see docs/operator.md. */
export class GramOperator implements Operator {
  private constructor(
    readonly shape: HankelLayout,
    private readonly kernels: HankelKernels,
  ) {}

  static async open(shape: Shape, { threads, signal }: Resources): Promise<GramOperator> {
    const layout = planLayout(shape, threads);
    return new GramOperator(layout, await HankelKernels.open(layout, signal));
  }

  close(): void {
    this.kernels.close();
  }

  async threshold(
    matrix: Float64Array,
    threshold: number,
    result: Float64Array,
    gain = softGain,
  ): Promise<number> {
    await this.kernels.correlate(matrix);
    let kept = 0;
    for (const values of await this.kernels.decompose(threshold, mostRank(this.shape))) {
      for (let index = 0; index < values.length; index++)
        values[index] = gain(values[index], threshold, index);
      kept += values.length;
    }
    if (kept <= this.shape.mostProjected) await this.kernels.project(result);
    else await this.kernels.filter(result);
    return kept;
  }

  async largestSingularValue(matrix: Float64Array): Promise<number> {
    await this.kernels.correlate(matrix);
    const slices = await this.kernels.decompose(0, 1);
    return slices.reduce((largest, [value = 0]) => Math.max(largest, value), 0);
  }
}
