// The one loop of the paper's model and its relatives. With the paper's choices it is Algorithm 2.
import { countMissing, type Series, sliceSteps, unitOf } from "../../series/series";
import { needsSubspace } from "../../tensor/operator";
import type { Problem, Solver } from "../model";
import { type Given, oneOf } from "../option-rules";
import { ADMM_OPTIONS, requirePenaltyInScale, resolveAdmmOptions, warnOfOffset } from "../penalty";
import type { Choice } from "./choices";
import { GAMMA, gammaOf } from "./gamma";
import { penaltyOf, Tally } from "./objective";
import { meanCopies, setUp } from "./setup";
import { gainOf, SHRINKAGE, sparseStepOf } from "./shrinkage";
import { hankelShape } from "./solvers/paper";

export const ALGORITHM_OPTIONS = {
  ...GAMMA,
  ...ADMM_OPTIONS,
  /** Whether `history` has the objective even where that takes a second decomposition in each iteration. */
  objective: oneOf(["yes", "no"], "record the objective in each iteration, even where that is slow"),
  ...SHRINKAGE,
};

/** Of the observed cells, in multiples of `unit`. */
function normOf(data: Float64Array, unit: number): number {
  let squares = 0;
  for (let cell = 0; cell < data.length; cell++) squares += (data[cell] / unit || 0) ** 2;
  return Math.sqrt(squares);
}

/** Cut short, or with gaps after its end. */
function withSteps(series: Series, steps: number): Series {
  return steps === series.steps ? series : sliceSteps(series, 0, Math.min(steps, series.steps), steps);
}

export async function startAdmm(
  problem: Problem<typeof ALGORITHM_OPTIONS>,
  choice: Choice,
  tau: number,
): Promise<Solver> {
  const { series, threads, signal, options: given } = problem;
  const { solver, penalty, keep = 0 } = choice;
  const setup = setUp(choice, { sensors: series.sensors, steps: series.steps, tau }, { threads, signal });
  const data = withSteps(series, setup.shape.steps);
  const addition = penalty.open?.(data, problem.survey.links ?? [], choice.fusion!, threads);
  const gamma = gammaOf(given.gamma, choice, setup, addition);
  const hankel = solver.perCopy ? undefined : hankelShape(setup);
  const seesAll = !(hankel && needsSubspace(hankel, "iterates"));
  if (!seesAll)
    problem.note(
      "With this many sensors, each L step is found by subspace iteration, and is close to exact.",
    );

  // Working in a power of two changes no digit, and keeps the Gram matrices clear of overflow.
  const unit = unitOf(series.values);
  // With one copy of each cell, L's singular values are those that the step has just shrunk.
  const isFree = !solver.perCopy && meanCopies(setup) === 1;
  const hasObjective = seesAll && (given.objective ?? (isFree ? "yes" : "no")) === "yes";
  const isMeasured = hasObjective && !isFree;
  const gain = gainOf(problem, unit, keep, seesAll);
  const least = given.shrinkLowRank ? Infinity : keep;
  const shrinkCells = sparseStepOf(problem, data.steps, unit, addition);
  const cells = await solver.open({ ...setup, data: data.values, unit, shrinkCells, isMeasured });
  try {
    const size = normOf(series.values, unit);
    const observed = 1 - countMissing(series) / series.values.length;
    const sigma = given.rho === undefined && size > 0 ? await cells.largestSingularValue() : 1;
    const admm = resolveAdmmOptions(
      { ...solver.schedule?.(given.tol), ...given },
      (10 * observed ** 2) / sigma / unit,
    );
    let { rho } = admm;
    requirePenaltyInScale(rho, unit);
    warnOfOffset(problem, admm.tol);

    const { objective, shrinkLowRank, shrinkSparse }: Given<typeof ALGORITHM_OPTIONS> = given;
    const asGiven = Object.entries({ objective, shrinkLowRank, shrinkSparse }).filter(([, value]) => value);
    return {
      options: { gamma, ...admm, ...Object.fromEntries(asGiven) },
      async step() {
        const growth = cells.isTravelling?.() ? 1 : admm.beta;
        const [used, next] = [rho, Math.min(growth * rho, admm.rhoMax, 1e200 / unit)];
        const [shrunk, measured] = [new Tally(keep), new Tally(keep)];
        await cells.thresholdTarget(1 / (used * unit), shrunk.watch(gain), least);
        const distance = await cells.updateCells(gamma, used * unit, next * unit);
        rho = next;
        const record = { residual: size > 0 ? distance / size : 0, rho: used, kept: shrunk.kept };
        if (!hasObjective) return record;
        if (isMeasured) await cells.measure!(measured.watch(() => 1));
        const { norm } = isMeasured ? measured : shrunk;
        const cost = penaltyOf(data.values, cells.parts().lowRank, unit, addition);
        return { ...record, objective: unit * (norm + gamma * cost) };
      },
      finish() {
        const [lowRank, sparse] = Object.values(cells.parts()).map((values) => {
          for (let cell = 0; cell < values.length; cell++) values[cell] *= unit;
          return withSteps({ ...data, values }, series.steps).values;
        });
        return { lowRank, sparse };
      },
      close: () => cells.close(),
    };
  } catch (error) {
    cells.close();
    throw error;
  }
}
