// Chooses between the two fast operators, and refuses a problem that fits neither. The choice depends on the shape alone.
import { planLayout } from "../kernels/hankel-layout";
import { type Shape, sliceCountOf } from "../kernels/sizes";
import { passCost, planSubspace, vectorsInBatch } from "../kernels/subspace-layout";
import { GramOperator } from "./gram-operator";
import { type Need, requireMemory, runBytes } from "./memory";
import { LEAST_SPARE, SubspaceOperator } from "./subspace-operator";
import { mostRank, type FastOperator, type Resources } from "./thresholder";

/**
 * "iterates": each result counts, as in ADMM, which also keeps many singular values.
 * "limit": few are kept, and only the point at which the caller's iteration settles must be exact.
 */
export type Demand = "iterates" | "limit";

const TOLERANCES: Record<Demand, number> = { iterates: 1e-3, limit: Infinity };

/** Up to this many sensors the Gram matrices cost little. */
const FEW_SENSORS = 128;

/** For the Gram matrices of all slices together. */
const MOST_GRAM_BYTES = 2 ** 30;

/** About what ADMM keeps in every slice by its last iterations, with the spare ones. */
const ADMM_VECTORS = 64;

/** Few are kept however long the record is. Up to this many, the cheaper operator takes under a microsecond a cell. */
const MOST_FOR_PERIODS = 512;

/** A guess at the vectors that subspace iteration will carry: some for each slice, and some for each period. */
function likelyVectors({ steps, tau }: Shape, demand: Demand): number {
  const forPeriods = 8 * Math.ceil(steps / tau);
  return demand === "iterates"
    ? ADMM_VECTORS * sliceCountOf(tau) + forPeriods
    : LEAST_SPARE * sliceCountOf(tau) + Math.min(MOST_FOR_PERIODS, forPeriods);
}

export function needsSubspace(shape: Shape, demand: Demand): boolean {
  // With one slice and no Hankel structure the rank is high, and subspace iteration gains nothing.
  if (shape.sensors <= FEW_SENSORS || (shape.tau === 1 && demand === "iterates")) return false;
  const { sliceCount, slotBytes, flops } = planLayout(shape, 1);
  return (
    sliceCount * slotBytes > MOST_GRAM_BYTES ||
    (demand === "limit" && passCost(shape, likelyVectors(shape, demand)) < flops)
  );
}

export function needOf(shape: Shape, { threads, matrices = 0 }: Resources, demand: Demand): Need {
  const otherBytes = runBytes(shape, matrices);
  if (!needsSubspace(shape, demand)) return { kernelBytes: planLayout(shape, threads).bytes, otherBytes };
  const widest = Math.min(mostRank(shape), 2 * Math.ceil(shape.steps / shape.tau));
  const vectors = Math.min(likelyVectors(shape, demand), mostRank(shape) * sliceCountOf(shape.tau));
  const batch = Math.max(widest, Math.min(vectors, vectorsInBatch(shape)));
  return {
    kernelBytes: planSubspace(shape, threads, batch, widest).bytes,
    otherBytes: otherBytes + 32 * vectors * shape.steps,
  };
}

export function requireRoom(shape: Shape, resources: Resources, demand: Demand): void {
  requireMemory(shape, (tried) => needOf(tried, resources, demand));
}

/** The operator holds memory and threads until it is closed. */
export async function openOperator(
  shape: Shape,
  resources: Resources,
  demand: Demand,
): Promise<FastOperator> {
  requireRoom(shape, resources, demand);
  return needsSubspace(shape, demand)
    ? SubspaceOperator.open(shape, resources, TOLERANCES[demand])
    : GramOperator.open(shape, resources);
}
