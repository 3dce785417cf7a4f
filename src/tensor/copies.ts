// Thresholds tensors of copies of a matrix, in the kernels. It builds them, and so takes any arrangement.
import type { Shape } from "../kernels/sizes";
import {
  openStacks,
  planStacks,
  type StackKernels,
  type Stacks,
  type StackShape,
} from "../kernels/stack-kernels";
import { workspaceBytes } from "../kernels/workspace";
import { type Axes, countCopies, lengthOf, offsetsOf, type Term } from "./arrangement";
import { type Need, runBytes } from "./memory";
import { applyGain, type Gain, largestOf, type Operator, type Resources, softGain } from "./thresholder";

/** Transposing the slices changes no singular value, and the shorter side has the smaller Gram matrix. */
const upright = ([rows, columns, depth]: Axes): Axes =>
  lengthOf(rows) <= lengthOf(columns) ? [rows, columns, depth] : [columns, rows, depth];

function shapeOf({ axes }: Term): StackShape {
  const [rows, columns, depth] = upright(axes).map(lengthOf);
  return { rows, columns, depth };
}

export function needOfStacks(shape: Shape, stacks: StackShape[], { threads, matrices = 0 }: Resources): Need {
  const kernelBytes = workspaceBytes(planStacks(shape.sensors * shape.steps, stacks), threads);
  return { kernelBytes, otherBytes: runBytes(shape, matrices) };
}

export const needOfCopies = (shape: Shape, terms: readonly Term[], resources: Resources): Need =>
  needOfStacks(shape, terms.map(shapeOf), resources);

/** How the singular values change. `least` is how many of a slice's largest the gain sees, even under the threshold. */
export interface Thresholding {
  threshold: number;
  gain?: Gain;
  least?: number;
}

export class Copies {
  /** The matrix that is copied, and what `addThresholded` adds to. Both last until `close`. */
  readonly cells: Float64Array;
  readonly sums: Float64Array;
  /** A cell's copies in one term. */
  readonly counts: Float64Array;
  readonly close: () => void;
  private readonly stacks: StackKernels[];

  private constructor(
    readonly terms: readonly Term[],
    opened: Stacks,
  ) {
    ({ cells: this.cells, sums: this.sums, stacks: this.stacks, close: this.close } = opened);
    this.counts = countCopies(terms[0].axes, this.cells.length);
    terms.forEach(({ axes }, term) => {
      const [rows, columns, depth] = upright(axes).map(offsetsOf);
      this.stacks[term].place(rows, columns, depth);
    });
  }

  /** The terms arrange one tensor. The caller has seen that they fit. */
  static async open(cells: number, terms: readonly Term[], { threads, signal }: Resources): Promise<Copies> {
    return new Copies(terms, await openStacks(cells, terms.map(shapeOf), threads, signal));
  }

  private async shrinkValues(term: number, given: Thresholding, carry?: number): Promise<number> {
    const { threshold, gain = softGain, least = 0 } = given;
    const { weight, axes } = this.terms[term];
    await this.stacks[term].gather(carry);
    const slices = await this.stacks[term].findValues(weight * threshold, least);
    return applyGain(slices, lengthOf(axes[2]), weight * threshold, gain, weight);
  }

  /**
   * Thresholds one term's copies, at its weight times the threshold. With a `carry` each copy has a dual, as in ADMM:
   * that many times what its last result has beyond its cell. `stride` over-relaxes the step.
   */
  async addThresholded(
    term: number,
    thresholding: Thresholding,
    carry = 0,
    stride = 1,
  ): Promise<Record<"kept" | "squares", number>> {
    const kept = await this.shrinkValues(term, thresholding, carry);
    await this.stacks[term].weigh();
    return { kept, squares: await this.stacks[term].scatter(stride) };
  }

  /** Shows `gain` the `least` largest singular values of every slice of every term, and changes nothing. */
  async measure(gain: Gain, least: number): Promise<void> {
    for (const term of this.terms.keys()) await this.shrinkValues(term, { threshold: Infinity, gain, least });
  }
}

/** The mean of each cell's thresholded copies. */
export async function openCopiesOperator(shape: Shape, term: Term, resources: Resources): Promise<Operator> {
  const copies = await Copies.open(shape.sensors * shape.steps, [term], resources);
  const { cells, sums, counts, close } = copies;
  return {
    shape,
    close,
    async threshold(matrix, threshold, result, gain, least) {
      cells.set(matrix);
      sums.fill(0);
      const { kept } = await copies.addThresholded(0, { threshold, gain, least });
      for (let cell = 0; cell < result.length; cell++) result[cell] = sums[cell] / counts[cell];
      return kept;
    },
    largestSingularValue(matrix) {
      cells.set(matrix);
      return largestOf((gain) => copies.measure(gain, 1));
    },
  };
}
