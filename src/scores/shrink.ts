// The low-rank part of a matrix of noise and what its sensors share, by the paper's operator with a Wiener gain.
import type { Shape } from "../kernels/sizes";
import type { Series } from "../series/series";
import { openOperator } from "../tensor/operator";
import type { Resources } from "../tensor/thresholder";

/** About the largest singular value of a Fourier slice when every cell is noise of variance 1. */
export function noiseEdge({ sensors, steps, tau }: Shape): number {
  return Math.sqrt(tau) * (Math.sqrt(steps - tau + 1) + Math.sqrt(sensors * (tau > 1 ? (2 * tau) / 3 : 1)));
}

/**
 * Overwrites `calm`, a matrix in noise levels with 0 in its gaps, with its low-rank part, and passes `loud` through the
 * same filter. Returns how many singular values were kept. What is left of a strong component is about its inverse:
 * the rest is the matrix over its own covariance.
 */
export async function shrinkInPlace(
  { sensors, steps, values: calm }: Series,
  { tau, edge, ridge }: Record<"tau" | "edge" | "ridge", number>,
  resources: Resources,
  loud?: Float64Array,
): Promise<number> {
  if (edge === Infinity) {
    calm.fill(0);
    loud?.fill(0);
    return 0;
  }
  const shape = { sensors, steps, tau };
  const threshold = edge * noiseEdge(shape);
  const extra = ridge * tau * (steps - tau + 1);
  const gain = (value: number): number => 1 - (threshold ** 2 + extra) / (value ** 2 + extra);
  const operator = await openOperator(shape, resources, "limit");
  try {
    const kept = await operator.threshold(calm, threshold, calm, gain);
    if (loud) await operator.reapply(loud);
    return kept;
  } finally {
    operator.close();
  }
}
