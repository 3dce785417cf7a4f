// Algorithm 2 of the paper, which ht-rpca, ht-rmc and rpca share.
import { needsSubspace, openOperator } from "../tensor/operator";
import { countMissing, unitOf } from "../series/series";
import { shrink } from "../tensor/shrink";
import type { Problem, Solver } from "./model";
import { requirePenaltyInScale, resolveAdmmOptions } from "./penalty";

/** M, L, S and E of the paper, and `target`, the matrix M - S + E / rho that the next L step thresholds. */
type State = Record<"filled" | "lowRank" | "sparse" | "dual" | "target", Float64Array>;

const STATE_MATRICES = 5;

/** Lines 4 to 6, cell by cell, and the next target. Returns the norm of M - L - S on the observed cells. */
function updateCells(data: Float64Array, state: State, gamma: number, rho: number, nextRho: number): number {
  const { filled, lowRank, sparse, dual, target } = state;
  const perRho = 1 / rho;
  const perNextRho = 1 / nextRho;
  let squares = 0;
  for (let cell = 0; cell < data.length; cell++) {
    const regular = lowRank[cell];
    const pull = dual[cell] * perRho;
    const anomaly = shrink(filled[cell] - regular + pull, gamma * perRho);
    const missing = Number.isNaN(data[cell]);
    const value = missing ? regular + anomaly - pull : filled[cell];
    const residual = value - regular - anomaly;
    const multiplier = dual[cell] + rho * residual;
    if (missing) filled[cell] = value;
    else squares += residual * residual;
    sparse[cell] = anomaly;
    dual[cell] = multiplier;
    target[cell] = value - anomaly + multiplier * perNextRho;
  }
  return Math.sqrt(squares);
}

/** Starts from L = S = E = 0, with M the data in multiples of `unit` and 0 in gaps. Also gives M's norm. */
function firstState(data: Float64Array, unit: number): [State, number] {
  const zeros = (): Float64Array => new Float64Array(data.length);
  const filled = zeros();
  let squares = 0;
  for (let cell = 0; cell < data.length; cell++) {
    filled[cell] = Number.isNaN(data[cell]) ? 0 : data[cell] / unit;
    squares += filled[cell] * filled[cell];
  }
  return [
    { filled, lowRank: zeros(), sparse: zeros(), dual: zeros(), target: filled.slice() },
    Math.sqrt(squares),
  ];
}

export async function startHankelAdmm(problem: Problem, tau: number, gamma: number): Promise<Solver> {
  const { series, threads, signal } = problem;
  const { sensors, steps, values } = series;
  const shape = { sensors, steps, tau };
  const operator = await openOperator(shape, { threads, signal, matrices: STATE_MATRICES }, "iterates");
  if (needsSubspace(shape, "iterates"))
    problem.note(
      "With this many sensors, each L step is found by subspace iteration, and is close to exact.",
    );
  try {
    // Working in a power of two changes no digit, and keeps the Gram matrices clear of overflow.
    const unit = unitOf(values);
    const [state, size] = firstState(values, unit);
    const observed = 1 - countMissing(series) / values.length;
    const needsSigma = problem.options.rho === undefined && size > 0;
    const sigma = needsSigma ? await operator.largestSingularValue(state.filled) : 1;
    const options = { gamma, ...resolveAdmmOptions(problem.options, (10 * observed ** 2) / sigma / unit) };
    let { rho } = options;
    requirePenaltyInScale(rho, unit);

    return {
      options,
      async step() {
        const [used, next] = [rho, Math.min(options.beta * rho, options.rhoMax, 1e200 / unit)];
        const kept = await operator.threshold(state.target, 1 / (used * unit), state.lowRank);
        const distance = updateCells(values, state, gamma, used * unit, next * unit);
        rho = next;
        return { residual: size > 0 ? distance / size : 0, rho: used, kept };
      },
      finish() {
        const { lowRank, sparse } = state;
        for (const part of [lowRank, sparse])
          for (let cell = 0; cell < part.length; cell++) part[cell] *= unit;
        return { lowRank, sparse };
      },
      close: () => operator.close(),
    };
  } catch (error) {
    operator.close();
    throw error;
  }
}
