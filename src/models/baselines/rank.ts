import { InputError } from "../../errors";
import { requireMemory, runBytes } from "../../tensor/memory";
import type { Problem } from "../model";
import { count } from "../option-rules";

export const RANK = {
  /** Columns of the factors U and V, in the factorised baselines. */
  rank: count("N", "rank of the factors"),
};

/** The paper's, on its synthetic data. */
const DEFAULT_RANK = 4;

/** The rank to fit, once it is known to suit the data and, with `matrices` of the data's size, the memory. */
export function chooseRank(
  { series: { sensors, steps }, options }: Problem<typeof RANK>,
  matrices: number,
): number {
  const most = Math.min(sensors, steps);
  const { rank = Math.min(DEFAULT_RANK, most) } = options;
  if (rank > most) {
    throw new InputError(
      `\`rank\` is ${rank}, more than ${sensors} x ${steps} observed data can have; give at most ${most}`,
    );
  }
  requireMemory({ sensors, steps, tau: 1 }, (tried) => ({
    kernelBytes: 0,
    otherBytes: runBytes(tried, matrices) + 16 * rank * (tried.sensors + tried.steps),
  }));
  return rank;
}
