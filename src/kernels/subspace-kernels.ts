import { InputError } from "../errors";
import { type Loan, withEngine } from "./pool";
import { ADDRESSABLE_BYTES, fftPlan, type Shape, sliceWeight } from "./sizes";
import { planSubspace, type SubspaceLayout } from "./subspace-layout";

/** As in assembly/tiles.ts. */
const TILE_ROWS = 256;

/** A wider tile reads the first factor less often, but each thread must have some. */
const [LEAST_WIDTH, MOST_WIDTH, TILES_A_THREAD] = [32, 256, 2];

/** A matrix as its address, and the bytes to the next entry along its outer index and along the summed one. */
type Operand = [address: number, outerBytes: number, innerBytes: number];

/** The right vectors of one Fourier slice, slid back into time. Each is `vectorLength` numbers. */
export interface Block {
  slice: number;
  vectors: Float64Array;
}

export interface Kept {
  slice: number;
  /** Of its leading singular values. */
  gains: Float64Array;
}

/** A left singular vector that was kept, and the input's projection on it. */
export interface Component {
  slice: number;
  gain: number;
  vector: Float64Array;
  projection: Float64Array;
}

/** The steps of subspace iteration for one shape, on a borrowed engine. */
export class SubspaceKernels {
  private numbers!: Float64Array;
  /** The first vector of each slice of the last pass. */
  private readonly firstOf = new Map<number, number>();

  private constructor(
    private layout: SubspaceLayout,
    private readonly loan: Loan,
    private readonly signal?: AbortSignal,
  ) {
    this.reserve(0, 0);
    this.numbers.set(fftPlan(layout.tau), layout.tauPlan / 8);
  }

  static async open(shape: Shape, threads: number, signal?: AbortSignal): Promise<SubspaceKernels> {
    const layout = planSubspace(shape, threads, 0, 0);
    return withEngine(layout.crew, signal, (loan) => new SubspaceKernels(layout, loan, signal));
  }

  get vectorLength(): number {
    return this.layout.rightBytes / 4;
  }

  close(): void {
    this.loan.giveBack();
  }

  /** Takes in a sensors x steps matrix. */
  load(matrix: Float64Array): void {
    const { sensors, steps, input, rightBytes, tauPlan } = this.layout;
    for (let sensor = 0; sensor < sensors; sensor++) {
      const start = (input + sensor * rightBytes) / 8;
      this.numbers.set(matrix.subarray(sensor * steps, (sensor + 1) * steps), start);
      this.numbers.fill(0, start + steps, start + rightBytes / 8);
    }
    this.numbers.fill(0, (input + sensors * rightBytes) / 8, tauPlan / 8);
  }

  /** One pass, which improves the blocks' vectors in place. Returns each one's singular values above 0, largest first. */
  async pass(blocks: Block[]): Promise<Float64Array[]> {
    const { vectorLength } = this;
    const widths = blocks.map(({ vectors }) => vectors.length / vectorLength);
    const count = widths.reduce((sum, width) => sum + width, 0);
    this.reserve(count, Math.max(...widths));
    const { sensors, steps, tau, input, left, turnedLeft, right, projections, leftBytes, rightBytes, ...at } =
      this.layout;
    const table = new Uint32Array(this.numbers.buffer, at.blocks, 4 * blocks.length);
    let first = 0;
    blocks.forEach(({ slice, vectors }, index) => {
      this.firstOf.set(slice, first);
      table.set([slice, first, widths[index], 0], 4 * index);
      this.numbers.set(vectors, right / 8 + first * vectorLength);
      first += widths[index];
    });

    await this.product(2 * count, steps, [right, rightBytes, 8], [input, rightBytes, 8], left, leftBytes);
    await this.run("orthonormalizeSlice", blocks.length, at.blocks, left, leftBytes);
    await this.product(
      2 * count,
      sensors,
      [left, leftBytes, 8],
      [input, 8, rightBytes],
      projections,
      rightBytes,
    );
    const arrays = [left, turnedLeft, leftBytes, right, projections, rightBytes];
    await this.run("ritzSlice", blocks.length, at.blocks, steps, tau, at.tauPlan, at.values, ...arrays);

    return blocks.map(({ vectors }, index) => {
      const [, first, , found] = table.subarray(4 * index);
      const start = projections / 8 + first * vectorLength;
      vectors.set(this.numbers.subarray(start, start + found * vectorLength));
      return this.numbers.slice(at.values / 8 + first, at.values / 8 + first + found);
    });
  }

  /** The leading components of slices in the last pass. */
  keep(kept: Kept[]): Component[] {
    const { turnedLeft, projections, leftBytes } = this.layout;
    return kept.flatMap(({ slice, gains }) =>
      Array.from(gains, (gain, index) => {
        const place = this.firstOf.get(slice)! + index;
        const vector = this.copyOf(turnedLeft, place, leftBytes / 4);
        return { slice, gain, vector, projection: this.copyOf(projections, place, this.vectorLength) };
      }),
    );
  }

  /** Projects the input anew on these components, of which one batch has room for all. */
  async project(components: Component[]): Promise<void> {
    const count = components.length;
    this.reserve(count, 1);
    const { sensors, steps, tau, tauPlan, values, input, left, right, leftBytes, rightBytes } = this.layout;
    components.forEach(({ slice, vector }, index) => {
      this.numbers.set(vector, left / 8 + index * vector.length);
      this.numbers[values / 8 + index] = slice;
    });
    await this.product(2 * count, sensors, [left, leftBytes, 8], [input, 8, rightBytes], right, rightBytes);
    await this.run("slideRow", count, values, steps, tau, tauPlan, right, rightBytes);
    components.forEach((each, index) => (each.projection = this.copyOf(right, index, this.vectorLength)));
  }

  /** The sum of the components times their gains, averaged over the windows that hold each step. The input is lost. */
  async sumUp(batches: Component[][], result: Float64Array): Promise<void> {
    if (batches.length === 0) return void result.fill(0);
    for (const batch of batches) await this.expand(batch, batch !== batches[0]);
    const { sensors, steps, tau, input, rightBytes } = this.layout;
    const { numbers } = this;
    const shares = new Float64Array(steps).map(
      (_, step) => 1 / Math.min(step + 1, steps - step, tau, steps - tau + 1),
    );
    for (let sensor = 0; sensor < sensors; sensor++) {
      const start = (input + sensor * rightBytes) / 8;
      for (let step = 0; step < steps; step++)
        result[sensor * steps + step] = shares[step] * numbers[start + step];
    }
  }

  private expand(components: Component[], accumulate: boolean): Promise<void> {
    this.reserve(components.length, 1);
    const { tau, left, right, input, leftBytes, rightBytes } = this.layout;
    const { numbers } = this;
    components.forEach(({ slice, gain, vector, projection }, index) => {
      const [weight, to] = [sliceWeight(slice, tau) * gain, left / 8 + index * vector.length];
      for (let entry = 0; entry < vector.length; entry++) numbers[to + entry] = weight * vector[entry];
      numbers.set(projection, right / 8 + index * projection.length);
    });
    const [rows, depth] = [leftBytes / 8, 2 * components.length];
    return this.product(
      rows,
      depth,
      [left, 8, leftBytes],
      [right, 8, rightBytes],
      input,
      rightBytes,
      accumulate,
    );
  }

  private copyOf(address: number, place: number, length: number): Float64Array {
    return this.numbers.slice(address / 8 + place * length, address / 8 + (place + 1) * length);
  }

  private reserve(vectors: number, widest: number): void {
    const { sensors, steps, crew } = this.layout;
    this.layout = planSubspace(this.layout, crew.threads, vectors, widest);
    if (this.layout.bytes > ADDRESSABLE_BYTES) {
      throw new InputError(
        `${sensors} sensors x ${steps} steps of rank near ${widest} need more than WebAssembly's 4 GiB; use fewer steps`,
      );
    }
    this.numbers = new Float64Array(this.loan.engine.reserve(this.layout.bytes), 0, this.layout.bytes / 8);
  }

  /** Fills whole rows of `rowBytes` at `to`. */
  private product(
    rows: number,
    depth: number,
    a: Operand,
    b: Operand,
    to: number,
    rowBytes: number,
    accumulate = false,
  ): Promise<void> {
    const columns = rowBytes / 8;
    const share = 8 * Math.ceil(columns / (8 * TILES_A_THREAD * this.layout.crew.threads));
    const width = Math.max(LEAST_WIDTH, Math.min(MOST_WIDTH, share));
    const tiles = Math.ceil(rows / TILE_ROWS) * Math.ceil(columns / width);
    return this.run(
      "productTile",
      tiles,
      width,
      rows,
      columns,
      depth,
      ...a,
      ...b,
      to,
      rowBytes,
      Number(accumulate),
    );
  }

  private run(kernel: string, tasks: number, ...args: number[]): Promise<void> {
    const { scratch, scratchBytes } = this.layout;
    return this.loan.engine.run({ kernel, tasks, scratch, scratchBytes, args }, this.signal);
  }
}
