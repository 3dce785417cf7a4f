import { FIELDS, type HankelLayout } from "./hankel-layout";
import { type Loan, withEngine } from "./pool";
import { fftPlan, sliceWeight } from "./sizes";

/** Steps in one task of projectStrip and expandStrip. */
const STRIP = 32;

/** The steps of the Hankel operator for one shape, on a borrowed engine. */
export class HankelKernels {
  private readonly numbers: Float64Array;
  private readonly kept: Uint32Array;

  private constructor(
    private readonly layout: HankelLayout,
    private readonly loan: Loan,
    private readonly signal?: AbortSignal,
  ) {
    const buffer = loan.engine.reserve(layout.bytes);
    this.numbers = new Float64Array(buffer, 0, layout.bytes / 8);
    this.kept = new Uint32Array(buffer, layout.kept, layout.sliceCount);
    new Uint32Array(buffer, layout.address).set(FIELDS.map((field) => layout[field]));
    this.numbers.set(fftPlan(layout.size), layout.blockPlan / 8);
    this.numbers.set(fftPlan(layout.tau), layout.tauPlan / 8);
    this.kept.fill(0);
    this.numbers.fill(0, layout.input / 8, layout.output / 8);
  }

  static async open(layout: HankelLayout, signal?: AbortSignal): Promise<HankelKernels> {
    return withEngine(layout.crew, signal, (loan) => new HankelKernels(layout, loan, signal));
  }

  close(): void {
    this.loan.giveBack();
  }

  /** Takes in a sensors x steps matrix and forms the Gram matrix of each Fourier slice. */
  async correlate(matrix: Float64Array): Promise<void> {
    const { sensors, steps, input, rowBytes, panels, blocks } = this.layout;
    for (let sensor = 0; sensor < sensors; sensor++) {
      this.numbers.set(
        matrix.subarray(sensor * steps, (sensor + 1) * steps),
        (input + sensor * rowBytes) / 8,
      );
    }
    await this.run("transformBlock", panels * blocks);
    await this.run("correlateTile", panels * panels);
  }

  /**
   * Each slice's singular values above `threshold`, largest first. They are views:
   * overwrite each value with its gain before `filter` or `project`.
   */
  async decompose(threshold: number, limit: number): Promise<Float64Array[]> {
    const { sliceCount, gains, sensors } = this.layout;
    await this.run("decomposeSlice", sliceCount, threshold, limit);
    return Array.from(this.kept, (kept, slice) => {
      const start = gains / 8 + slice * sensors;
      return this.numbers.subarray(start, start + kept);
    });
  }

  async filter(result: Float64Array): Promise<void> {
    await this.run("formProjector", this.layout.sliceCount);
    await this.run("filterPanel", this.layout.panels);
    this.readOutput(result);
  }

  /** Gives what `filter` gives, for at most `layout.mostProjected` kept vectors. */
  async project(result: Float64Array): Promise<void> {
    const { tau, sensors, steps, panels, slices, slotBytes, basis, tags, gains } = this.layout;
    const vectorLength = 16 * panels;
    let vectors = 0;
    this.kept.forEach((kept, slice) => {
      const slot = (slices + slice * slotBytes) / 8;
      this.numbers.copyWithin(basis / 8 + vectors * vectorLength, slot, slot + kept * vectorLength);
      const weight = sliceWeight(slice, tau);
      for (let index = 0; index < kept; index++, vectors++) {
        this.numbers[tags / 8 + 2 * vectors] = slice;
        this.numbers[tags / 8 + 2 * vectors + 1] = weight * this.numbers[gains / 8 + slice * sensors + index];
      }
    });
    const strips = Math.ceil(steps / STRIP);
    await this.run("projectStrip", strips, vectors);
    await this.run("slideVector", vectors);
    await this.run("expandStrip", strips, vectors);
    this.readOutput(result);
  }

  private readOutput(result: Float64Array): void {
    const { sensors, steps, output, rowBytes } = this.layout;
    for (let sensor = 0; sensor < sensors; sensor++) {
      const start = (output + sensor * rowBytes) / 8;
      result.set(this.numbers.subarray(start, start + steps), sensor * steps);
    }
  }

  private run(kernel: string, tasks: number, ...args: number[]): Promise<void> {
    const { address, scratch, scratchBytes } = this.layout;
    return this.loan.engine.run(
      { kernel, tasks, scratch, scratchBytes, args: [address, ...args] },
      this.signal,
    );
  }
}
