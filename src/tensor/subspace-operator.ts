import { type Shape, sliceCountOf } from "../kernels/sizes";
import { type Block, type Component, type Kept, SubspaceKernels } from "../kernels/subspace-kernels";
import { vectorsInBatch } from "../kernels/subspace-layout";
import { scatter } from "./scatter";
import { mostRank, type FastOperator, type Resources, softGain } from "./thresholder";

/** Vectors that a slice carries beyond those it keeps, to catch a singular value that rises past the threshold. */
export const LEAST_SPARE = 2;

/** Passes before a random vector says anything of the singular values. */
const WARM_UP = 2;

/** In one call, for one slice. */
const MOST_PASSES = 300;

/** A squared singular value is known to about this share of the slice's largest. */
const ROUNDING = 1e-14;

/** One slice on its way through one call. */
interface Search {
  block: Block;
  /** From its last pass. */
  values: Float64Array;
  passes: number;
  /** It cannot settle before this pass. */
  earliest: number;
}

/**
 * The operator by subspace iteration, with no N x N matrix: see docs/operator.md.
 * Each call starts from the vectors of the last, so it is at its best where the matrix changes little between calls.
 */
export class SubspaceOperator implements FastOperator {
  private readonly blocks: Block[];
  private drawn = 0;
  /** Of the last call, by batch. */
  private components: Component[][] = [];

  private constructor(
    readonly shape: Shape,
    private readonly kernels: SubspaceKernels,
    private readonly tolerance: number,
  ) {
    this.blocks = Array.from({ length: sliceCountOf(shape.tau) }, (_, slice) => ({
      slice,
      vectors: new Float64Array(0),
    }));
  }

  /** A slice has settled when a pass moves it by less than `tolerance` times the threshold. At Infinity, one pass does. */
  static async open(
    shape: Shape,
    { threads, signal }: Resources,
    tolerance: number,
  ): Promise<SubspaceOperator> {
    return new SubspaceOperator(shape, await SubspaceKernels.open(shape, threads, signal), tolerance);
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
    this.kernels.load(matrix);
    this.components = [];
    let kept = 0;
    for (const pending = this.startSearches(); pending.length > 0;) {
      const batch = this.takeBatch(pending);
      const found = await this.kernels.pass(batch.map(({ block }) => block));
      const settled: Kept[] = [];
      batch.forEach((search, index) => {
        const above = found[index].filter((value) => value > threshold);
        if (this.advance(search, found[index], above.length, threshold)) {
          settled.push({
            slice: search.block.slice,
            gains: above.map((value, index) => gain(value, threshold, index)),
          });
          kept += above.length;
        } else pending.push(search);
      });
      const components = this.kernels.keep(settled);
      if (components.length > 0) this.components.push(components);
    }
    await this.kernels.sumUp(this.components, result);
    return kept;
  }

  async reapply(matrix: Float64Array): Promise<void> {
    this.kernels.load(matrix);
    for (const batch of this.components) await this.kernels.project(batch);
    await this.kernels.sumUp(this.components, matrix);
  }

  async largestSingularValue(matrix: Float64Array): Promise<number> {
    this.kernels.load(matrix);
    let largest = 0;
    for (const pending = this.startSearches(); pending.length > 0;) {
      const batch = this.takeBatch(pending);
      const found = await this.kernels.pass(batch.map(({ block }) => block));
      largest = found.reduce((most, [value = 0]) => Math.max(most, value), largest);
      batch.forEach((search, index) => {
        const rise = found[index][0] - (search.values[0] ?? 0);
        search.values = found[index];
        // A slice goes on while, at this pace, it could still pass the largest.
        const racing = rise > ROUNDING * largest && search.values[0] + MOST_PASSES * rise >= largest;
        if (++search.passes <= WARM_UP || (racing && search.passes < MOST_PASSES)) pending.push(search);
      });
    }
    return largest;
  }

  private startSearches(): Search[] {
    return this.blocks.map((block) => {
      const fresh = this.widthOf(block) === 0;
      if (fresh) this.resize(block, 0, LEAST_SPARE);
      return {
        block,
        values: new Float64Array(0),
        passes: 0,
        earliest: (fresh ? WARM_UP : 0) + (this.tolerance < Infinity ? 2 : 1),
      };
    });
  }

  private takeBatch(pending: Search[]): Search[] {
    let room = vectorsInBatch(this.shape);
    const end = pending.findIndex(({ block }, index) => (room -= this.widthOf(block)) < 0 && index > 0);
    return pending.splice(0, end < 0 ? pending.length : end);
  }

  /** Takes in a pass, and fits the block's width to what it keeps. True once the slice has settled. */
  private advance(search: Search, values: Float64Array, kept: number, threshold: number): boolean {
    const { block, values: before } = search;
    const width = this.widthOf(block);
    search.values = values;
    search.passes++;
    if (kept === width && width < mostRank(this.shape)) {
      this.resize(block, width, 2 * width);
      search.earliest = search.passes + WARM_UP;
      return false;
    }
    const exact = this.tolerance < Infinity;
    const wanted = kept + LEAST_SPARE + Math.floor(kept / (exact ? 2 : 4));
    const settled =
      search.passes >= search.earliest &&
      (!exact || search.passes >= MOST_PASSES || this.hasSettled(before, values, kept, threshold));
    this.resize(block, values.length, settled ? wanted : Math.max(width, wanted));
    return settled;
  }

  /** Ritz values only rise, and what the kept ones still gain in energy is about the square of the result's error. */
  private hasSettled(before: Float64Array, values: Float64Array, kept: number, threshold: number): boolean {
    const allowed = Math.max((this.tolerance * threshold) ** 2, ROUNDING * (values[0] ?? 0) ** 2);
    const rise = (index: number): number => values[index] - (before[index] ?? 0);
    for (let index = 0; index < kept; index++)
      if (2 * rise(index) * (values[index] - threshold) > allowed) return false;
    // The first one left out must not be on its way past the threshold.
    return (
      kept === values.length ||
      values[kept] + 10 * rise(kept) <= threshold ||
      2 * rise(kept) * threshold <= allowed
    );
  }

  private widthOf({ vectors }: Block): number {
    return vectors.length / this.kernels.vectorLength;
  }

  /** Keeps the first `good` vectors, and draws the others at random. */
  private resize(block: Block, good: number, wanted: number): void {
    const { vectorLength } = this.kernels;
    const width = Math.min(wanted, mostRank(this.shape));
    if (width !== this.widthOf(block)) {
      const before = block.vectors.subarray(0, Math.min(good, width) * vectorLength);
      block.vectors = new Float64Array(width * vectorLength);
      block.vectors.set(before);
    }
    for (let row = 2 * good; row < 2 * width; row++) {
      for (let at = (row * vectorLength) / 2, end = at + this.shape.steps; at < end; at++)
        block.vectors[at] = scatter(this.drawn++) - 0.5;
    }
  }
}
