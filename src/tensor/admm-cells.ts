// The matrices of Algorithm 2 and its steps on them, kept beside the kernels where they fit there.
import { HankelKernels } from "../kernels/hankel-kernels";
import { planLayout } from "../kernels/hankel-layout";
import { ADDRESSABLE_BYTES, type Shape } from "../kernels/sizes";
import { GramOperator } from "./gram-operator";
import { needsSubspace, openOperator, requireRoom } from "./operator";
import { shrink } from "./shrink";
import type { Gain, Operator, Resources } from "./thresholder";

/** M, L, S, E and the target. */
export const MATRICES = 5;

/** It starts from L = S = E = 0, with M the data and 0 in its gaps. The target is M - S + E / rho. */
export interface AdmmCells {
  /** Of any Fourier slice of the target's Hankel tensor. */
  largestSingularValue(): Promise<number>;
  /** Line 3: L is the thresholded target. Returns how many singular values were kept. */
  thresholdTarget(threshold: number, gain?: Gain, least?: number): Promise<number>;
  /** Lines 4 to 6, and the next target. Returns the norm of M - L - S on the observed cells. */
  updateCells(gamma: number, rho: number, nextRho: number): Promise<number> | number;
  /** Whether L is still on its way, so that a larger penalty would stop it short of the minimum. */
  isTravelling?(): boolean;
  /** Shows `gain` every singular value of L's tensor. */
  measure?(gain: Gain): Promise<unknown>;
  parts(): { lowRank: Float64Array; sparse: Float64Array };
  close(): void;
}

/** Turns what L leaves into S, in place. Each cell has its own threshold. */
export type SparseStep = (rest: Float64Array, limits: Float64Array) => void;

export const softShrinkCells: SparseStep = (rest, limits) => {
  for (let cell = 0; cell < rest.length; cell++) rest[cell] = shrink(rest[cell], limits[cell]);
};

/** Works with any operator, on one thread. The data is taken in multiples of `unit`. */
export function plainCells(
  operator: Operator,
  data: Float64Array,
  unit: number,
  shrinkCells = softShrinkCells,
): AdmmCells {
  const filled = data.map((value) => value / unit || 0);
  const [lowRank, sparse, dual] = [0, 0, 0].map(() => new Float64Array(data.length));
  const target = filled.slice();
  return {
    largestSingularValue: () => operator.largestSingularValue(target),
    thresholdTarget: (threshold, gain, least) => operator.threshold(target, threshold, lowRank, gain, least),
    measure: (gain) => operator.threshold(lowRank, Infinity, new Float64Array(data.length), gain, Infinity),
    updateCells(gamma, rho, nextRho) {
      for (let cell = 0; cell < data.length; cell++)
        sparse[cell] = filled[cell] - lowRank[cell] + dual[cell] / rho;
      // The target is spent, and holds the limits until the next is written.
      shrinkCells(sparse, target.fill(gamma / rho));
      let squares = 0;
      for (let cell = 0; cell < data.length; cell++) {
        const pull = dual[cell] / rho;
        const missing = Number.isNaN(data[cell]);
        if (missing) filled[cell] = lowRank[cell] + sparse[cell] - pull;
        const residual = filled[cell] - lowRank[cell] - sparse[cell];
        if (!missing) squares += residual * residual;
        dual[cell] += rho * residual;
        target[cell] = filled[cell] - sparse[cell] + dual[cell] / nextRho;
      }
      return Math.sqrt(squares);
    },
    parts: () => ({ lowRank, sparse }),
    close: () => operator.close(),
  };
}

/** The same on all threads, with no copy to or from the kernels in an iteration. */
function residentCells(operator: GramOperator, data: Float64Array, unit: number): AdmmCells {
  const { kernels } = operator;
  kernels.startAdmm(data, unit);
  const [lowRank, sparse] = [0, 0].map(() => new Float64Array(data.length));
  return {
    largestSingularValue: () => operator.largestSingularValue(),
    thresholdTarget: (threshold, gain, least) => operator.thresholdInput(threshold, gain, least),
    updateCells: (gamma, rho, nextRho) => kernels.updateCells(gamma, rho, nextRho),
    parts() {
      kernels.readParts(lowRank, sparse);
      return { lowRank, sparse };
    },
    close: () => operator.close(),
  };
}

export async function openAdmmCells(
  shape: Shape,
  data: Float64Array,
  unit: number,
  given: Resources,
): Promise<AdmmCells> {
  const resources = { ...given, matrices: MATRICES };
  const layout = needsSubspace(shape, "iterates") ? undefined : planLayout(shape, given.threads, true);
  const isResident = layout !== undefined && layout.bytes <= ADDRESSABLE_BYTES;
  requireRoom(shape, resources, "iterates");
  const operator = isResident
    ? new GramOperator(layout, await HankelKernels.open(layout, given.signal))
    : await openOperator(shape, resources, "iterates");
  try {
    return isResident
      ? residentCells(operator as GramOperator, data, unit)
      : plainCells(operator, data, unit);
  } catch (error) {
    operator.close();
    throw error;
  }
}
