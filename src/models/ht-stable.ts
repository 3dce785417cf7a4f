// ht-stable, this project's extension: data = routine + low rank + events + noise. See docs/method.md.
import { type Baseline, baselineOf } from "../routine/baseline";
import { commonScore } from "../scores/common";
import { THRESHOLD } from "../scores/search";
import { requireCounts } from "../series/counts";
import { spread } from "../series/noise";
import { quantile } from "../series/quantile";
import { bySensor, sensorRow, type Series } from "../series/series";
import { openOperator, requireRoom } from "../tensor/operator";
import type { Model, Parts, Problem, Solver } from "./model";
import { oneOf, STOPPING, WINDOW } from "./option-rules";
import { fillGaps } from "./stable/gaps/fill";
import { type Fit, runHankelStage } from "./stable/hankel-stage";
import { preferOwnRoutine } from "./stable/own-routine";
import { StableSolver } from "./stable/solver";
import { fitHelps } from "./stable/trial";

/** What an ablation can switch off, one at a time. docs/method.md says what takes each one's place. */
export const PARTS = [
  "nothing", "routine", "shifts", "network", "common", "hankel", "own-score", "windows", "lasting", "links", "habit", "test",
  "smoothing", "whitening", "clipping", "momentum", "held-out", "garrote", "gap-refinement",
] as const; // prettier-ignore

const OPTIONS = {
  ...WINDOW,
  /** With "yes", `ht-stable` works on the roots of the values. */
  counts: oneOf(
    ["auto", "yes", "no"],
    "yes takes the square root of counts first; otherwise values are taken as they are",
  ),
  /** A part of `ht-stable` to switch off, for ablations. */
  without: oneOf(PARTS, "a part of ht-stable to switch off, for ablations", "PART"),
  ...STOPPING,
};

type StableProblem = Problem<typeof OPTIONS>;

const SHORT_WINDOW = 12;

/** The routine, the departures, and the workings of one stage. */
const MATRICES = 4;

function describeNoise(units: Float64Array, { survey: { scale } }: Problem): string {
  if (units.every((unit, sensor) => unit <= scale.leastNoise[sensor]))
    return "The data has no noise beyond the step of its readings.";
  const measured = units.filter(Number.isFinite);
  const [least, typical, most] = [0, 0.5, 1].map((share) => Number(quantile(measured, share).toPrecision(2)));
  const range = least < most ? ` at the median sensor, from ${least} to ${most} over all` : "";
  return `The noise is ${typical}${scale.isRooted ? " times that of Poisson counts" : ""}${range}.`;
}

/** S is the data less L in a shift, where the test is passed, and where a cell is beyond the noise by itself. */
function sparsePart(
  { series, survey }: Problem,
  { lowRank, scores }: Fit,
  baseline?: Baseline,
): Float64Array {
  const { tested, residual } = scores;
  const least = survey.parameters["hankel.sparse"];
  const isAnomaly = new Uint8Array(series.values.length);
  for (const { sensor, start, end } of baseline?.shifts ?? [])
    isAnomaly.fill(1, sensor * series.steps + start, sensor * series.steps + end + 1);
  const sparse = new Float64Array(series.values.length);
  for (let cell = 0; cell < sparse.length; cell++) {
    if (
      isAnomaly[cell] ||
      Math.abs(tested.values[cell]) >= THRESHOLD ||
      Math.abs(residual.values[cell]) > least
    )
      sparse[cell] = series.values[cell] - lowRank.values[cell];
  }
  return sparse;
}

async function finish(problem: StableProblem, fit: Fit, baseline?: Baseline): Promise<Parts> {
  const { series, survey, options, note } = problem;
  const { lowRank } = fit;
  const mayFill = options.without !== "gap-refinement" && series.values.includes(NaN);
  note(describeNoise(fit.units, problem));
  // A gap within a shift is filled at the new level.
  for (const { sensor, start, change } of baseline?.shifts ?? []) {
    const [row, data] = [lowRank, series].map((each) => sensorRow(each, sensor).subarray(start));
    change.forEach((size, at) => Number.isNaN(data[at]) || (row[at] -= size));
  }
  survey.scale.restore(lowRank);
  const sparse = sparsePart(problem, fit, baseline);
  if (mayFill) await fillGaps(problem, lowRank, baseline);
  const scores = options.without === "own-score" ? undefined : fit.scores;
  return { lowRank: lowRank.values, sparse, scores, baseline };
}

/** With no routine, L is the iterative fit and has the common score. */
async function withoutRoutine({ survey }: Problem, lowRank: Series): Promise<Fit> {
  const { scale } = survey;
  const units = scale.leastNoise.map((least, sensor) =>
    Math.max(least, spread(scale.row(sensor), sensorRow(lowRank, sensor))),
  );
  const inUnits = scale.restore({ ...lowRank, values: lowRank.values.slice() });
  return { lowRank, scores: await commonScore(inUnits, survey), units, kept: 0 };
}

async function startIterating(
  problem: StableProblem,
  options: { tau: number; tol: number; without: string },
): Promise<Solver> {
  const { series, survey } = problem;
  const { scale, plan, parameters, threads } = survey;
  const { tau, tol, without } = options;
  const matrices = MATRICES + StableSolver.MATRICES;
  const operator = await openOperator({ ...series, tau }, { ...survey, matrices }, "limit");
  let solver: StableSolver | undefined = new StableSolver(scale, operator, {
    tol,
    without,
    parameters,
    isForRoutine: plan !== undefined,
  });
  let hasConverged = false;
  return {
    options,
    step: () => solver!.step().finally(() => (hasConverged = solver!.hasConverged)),
    hasConverged: () => hasConverged,
    async finish() {
      const fitted = (sensor: number): Float64Array => solver!.fitted(sensor);
      // The later stages need the operator's memory and threads, and the room of the solver's matrices.
      operator.close();
      if (!plan) return finish(problem, await withoutRoutine(problem, bySensor(series, fitted)));
      const baseline = baselineOf(scale, plan, parameters, threads, fitted);
      solver = undefined;
      preferOwnRoutine(baseline, survey.baseline()!, survey);
      return finish(problem, await runHankelStage(survey, baseline, tau), baseline);
    },
    close: () => operator.close(),
  };
}

export const htStable: Model<typeof OPTIONS> = {
  name: "ht-stable",
  options: OPTIONS,
  matrices: MATRICES,
  windowWithoutPeriod: (steps) => Math.max(1, Math.min(SHORT_WINDOW, Math.floor(steps / 4))),
  async start(problem) {
    const { series, survey, note } = problem;
    const { without = "nothing", tol = 0.01, maxIterations = 500, tau = 1 } = problem.options;
    const options = { tau, counts: survey.scale.isRooted ? "yes" : "no", without, tol, maxIterations };
    if (survey.scale.isRooted) requireCounts(series);
    requireRoom({ ...series, tau }, { ...survey, matrices: MATRICES }, "limit");
    if (!survey.plan) return startIterating(problem, options);
    if (without !== "smoothing" && without !== "hankel" && (await fitHelps(survey, survey.plan, tau))) {
      note("The routine is learnt from a low-rank fit of the data, which predicted hidden cells better.");
      return startIterating(problem, options);
    }
    const baseline = survey.baseline()!;
    const fit = await runHankelStage(survey, baseline, tau);
    return {
      options,
      step: () => ({ residual: 0, kept: fit.kept }),
      finish: () => finish(problem, fit, baseline),
    };
  },
};
