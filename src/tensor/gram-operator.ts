import { HankelKernels } from "../kernels/hankel-kernels";
import { type HankelLayout, planLayout } from "../kernels/hankel-layout";
import type { Shape } from "../kernels/sizes";
import { applyGain, mostRank, type FastOperator, type Resources, softGain } from "./thresholder";

/** The exact operator, from the N x N Gram matrix of each Fourier slice: see docs/operator.md. */
export class GramOperator implements FastOperator {
  private isProjected = true;

  constructor(
    readonly shape: HankelLayout,
    readonly kernels: HankelKernels,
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
    least = 0,
  ): Promise<number> {
    this.kernels.writeInput(matrix);
    const kept = await this.thresholdInput(threshold, gain, least);
    this.kernels.readOutput(result);
    return kept;
  }

  /** From the kernels' input to their output. */
  async thresholdInput(threshold: number, gain = softGain, least = 0): Promise<number> {
    await this.kernels.correlate();
    const slices = await this.kernels.decompose(threshold, mostRank(this.shape), least);
    const kept = applyGain(slices, this.shape.tau, threshold, gain);
    this.isProjected = kept <= this.shape.mostProjected;
    if (this.isProjected) await this.kernels.project();
    else await this.kernels.filter();
    return kept;
  }

  async reapply(matrix: Float64Array): Promise<void> {
    this.kernels.writeInput(matrix);
    if (this.isProjected) await this.kernels.project();
    else await this.kernels.filterAgain();
    this.kernels.readOutput(matrix);
  }

  /** With no matrix, of the kernels' input as it is. */
  async largestSingularValue(matrix?: Float64Array): Promise<number> {
    if (matrix) this.kernels.writeInput(matrix);
    await this.kernels.correlate();
    const slices = await this.kernels.decompose(0, 1);
    return slices.reduce((largest, [value = 0]) => Math.max(largest, value), 0);
  }
}
