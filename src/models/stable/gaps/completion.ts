// A low-rank completion of sensors x days x slots. It takes a whole day's shape from other sensors, as a regression on residuals cannot.
import { countMissing, type Series } from "../../../series/series";
import type { Resources } from "../../../tensor/thresholder";
import { startCompletion } from "../../peers/lrtc-tnn";

/** From a good guess, it takes this many iterations of this growth to cover the range of `lrtc-tnn`'s hundred. */
const [ITERATIONS, BETA] = [40, 1.12];

/** It is tried only where this share of the cells is missing, and where an iteration takes at most so many operations. */
const [LEAST_SHARE, MOST_WORK] = [0.05, 3e8];

export function mayComplete(data: Series, period: number): boolean {
  const { sensors, steps, values } = data;
  const work = values.length * (sensors + steps / period + period);
  return (
    sensors > 1 &&
    steps >= 3 * period &&
    work <= MOST_WORK &&
    countMissing(data) >= LEAST_SHARE * values.length
  );
}

/** `guess` has a value in every cell. */
export async function complete(
  data: Series,
  guess: Float64Array,
  period: number,
  { threads, signal }: Resources,
): Promise<Float64Array> {
  const solver = await startCompletion(
    { series: data, options: { tau: period, beta: BETA }, threads, signal, warn() {} },
    guess,
  );
  try {
    for (let iteration = 0; iteration < ITERATIONS; iteration++) await solver.step!();
    return (await solver.finish()).lowRank;
  } finally {
    solver.close?.();
  }
}
