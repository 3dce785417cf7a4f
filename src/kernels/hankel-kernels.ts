import { FIELDS, type HankelLayout, TILES } from "./hankel-layout";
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

  /** Takes in a sensors x steps matrix. */
  writeInput(matrix: Float64Array): void {
    const { sensors, steps, input } = this.layout;
    for (let sensor = 0; sensor < sensors; sensor++)
      this.row(input, sensor).set(matrix.subarray(sensor * steps, (sensor + 1) * steps));
  }

  readOutput(result: Float64Array, from = this.layout.output): Float64Array {
    const { sensors, steps } = this.layout;
    for (let sensor = 0; sensor < sensors; sensor++) result.set(this.row(from, sensor), sensor * steps);
    return result;
  }

  /** Forms the Gram matrix of each Fourier slice of the input. */
  async correlate(): Promise<void> {
    const { panels, blocks } = this.layout;
    await this.run("transformBlock", panels * blocks);
    let tasks = 0;
    for (let tiles = 1; tiles <= panels; tiles++) tasks += Math.ceil(tiles / TILES);
    await this.run("correlateTiles", tasks);
  }

  /**
   * Each slice's singular values above `threshold`, and at least the `least` largest. They are views:
   * overwrite each value with its gain before `filter` or `project`.
   */
  async decompose(threshold: number, limit: number, least = 0): Promise<Float64Array[]> {
    const { sliceCount, gains, sensors } = this.layout;
    await this.run("decomposeSlice", sliceCount, threshold, limit, Math.min(least, limit));
    return Array.from(this.kept, (kept, slice) => {
      const start = gains / 8 + slice * sensors;
      return this.numbers.subarray(start, start + kept);
    });
  }

  async filter(): Promise<void> {
    await this.run("formProjector", this.layout.sliceCount);
    await this.run("filterPanel", this.layout.panels);
  }

  /** Runs a new input through the last filter. */
  async filterAgain(): Promise<void> {
    const { panels, blocks } = this.layout;
    await this.run("transformBlock", panels * blocks);
    await this.run("filterPanel", panels);
  }

  /** Gives what `filter` gives, for at most `layout.mostProjected` kept vectors. */
  async project(): Promise<void> {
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
  }

  /** For a layout with room for ADMM: S and E are 0, and the input is the data in multiples of `unit`. */
  startAdmm(values: Float64Array, unit: number): void {
    const { sensors, steps, input, data, sparse, squares } = this.layout;
    this.numbers.fill(NaN, data / 8, sparse / 8).fill(0, sparse / 8, squares / 8);
    for (let sensor = 0; sensor < sensors; sensor++) {
      const [given, target] = [this.row(data, sensor), this.row(input, sensor)];
      for (let step = 0; step < steps; step++)
        target[step] = (given[step] = values[sensor * steps + step] / unit) || 0;
    }
  }

  /** Returns the norm of M - L - S on the observed cells. */
  async updateCells(gamma: number, rho: number, nextRho: number): Promise<number> {
    const { sensors, data, sparse, dual, squares } = this.layout;
    await this.run("updateCells", sensors, data, sparse, dual, squares, gamma, rho, nextRho);
    return Math.sqrt(
      this.numbers.subarray(squares / 8, squares / 8 + sensors).reduce((sum, part) => sum + part),
    );
  }

  /** Copies L and S out. */
  readParts(lowRank: Float64Array, sparse: Float64Array): void {
    this.readOutput(lowRank);
    this.readOutput(sparse, this.layout.sparse);
  }

  private row(matrix: number, sensor: number): Float64Array {
    const start = (matrix + sensor * this.layout.rowBytes) / 8;
    return this.numbers.subarray(start, start + this.layout.steps);
  }

  private run(kernel: string, tasks: number, ...args: number[]): Promise<void> {
    const { address, scratch, scratchBytes } = this.layout;
    return this.loan.engine.run(
      { kernel, tasks, scratch, scratchBytes, args: [address, ...args] },
      this.signal,
    );
  }
}
