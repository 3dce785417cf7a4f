// Algorithm 2 of the paper, which ht-rpca, ht-rmc and rpca share.
import { countMissing, unitOf } from "../series/series";
import { openAdmmCells } from "../tensor/admm-cells";
import { needsSubspace } from "../tensor/operator";
import type { Problem, Solver } from "./model";
import { positive } from "./option-rules";
import { openOwnCells, type Shrinkage } from "./own-shrinkage";
import { ADMM_OPTIONS, requirePenaltyInScale, resolveAdmmOptions, warnOfOffset } from "./penalty";

export const ALGORITHM_OPTIONS = {
  /** Weight of the anomalies' l1 norm: a larger one finds fewer. */
  gamma: positive("G", "weight of the anomalies; a larger one finds fewer"),
  ...ADMM_OPTIONS,
};

/** Of the observed cells, in multiples of `unit`. */
function normOf(data: Float64Array, unit: number): number {
  let squares = 0;
  for (let cell = 0; cell < data.length; cell++) squares += (data[cell] / unit || 0) ** 2;
  return Math.sqrt(squares);
}

export async function startHankelAdmm(
  problem: Problem<typeof ALGORITHM_OPTIONS>,
  tau: number,
  gamma: number,
  shrinkage: Shrinkage = {},
): Promise<Solver> {
  const { series, threads, signal } = problem;
  const { sensors, steps, values } = series;
  const shape = { sensors, steps, tau };
  // Working in a power of two changes no digit, and keeps the Gram matrices clear of overflow.
  const unit = unitOf(values);
  const cells = await (shrinkage.shrinkLowRank || shrinkage.shrinkSparse
    ? openOwnCells(shape, problem, unit, shrinkage)
    : openAdmmCells(shape, values, unit, { threads, signal }));
  if (needsSubspace(shape, "iterates"))
    problem.note(
      "With this many sensors, each L step is found by subspace iteration, and is close to exact.",
    );
  try {
    const size = normOf(values, unit);
    const observed = 1 - countMissing(series) / values.length;
    const needsSigma = problem.options.rho === undefined && size > 0;
    const sigma = needsSigma ? await cells.largestSingularValue() : 1;
    const options = { gamma, ...resolveAdmmOptions(problem.options, (10 * observed ** 2) / sigma / unit) };
    let { rho } = options;
    requirePenaltyInScale(rho, unit);
    warnOfOffset(problem, options.tol);

    return {
      options,
      async step() {
        const [used, next] = [rho, Math.min(options.beta * rho, options.rhoMax, 1e200 / unit)];
        const kept = await cells.thresholdTarget(1 / (used * unit));
        const distance = await cells.updateCells(gamma, used * unit, next * unit);
        rho = next;
        return { residual: size > 0 ? distance / size : 0, rho: used, kept };
      },
      finish() {
        const { lowRank, sparse } = cells.parts();
        for (const part of [lowRank, sparse])
          for (let cell = 0; cell < part.length; cell++) part[cell] *= unit;
        return { lowRank, sparse };
      },
      close: () => cells.close(),
    };
  } catch (error) {
    cells.close();
    throw error;
  }
}
