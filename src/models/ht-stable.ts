// ht-stable, this project's extension: data = routine + low rank + events + noise. See docs/method.md.
import { InputError } from "../errors";
import { routineOf } from "../routine/plan";
import { findDepartures } from "../scores/departures";
import { residualOf } from "../scores/score";
import { quantile } from "../series/quantile";
import { bySensor, countMissing } from "../series/series";
import { openOperator, requireRoom } from "../tensor/operator";
import type { Model, Parts, Problem } from "./model";
import { oneOf, STOPPING, WINDOW } from "./option-rules";
import { straightenEnds } from "./stable/ends";
import { fillGaps } from "./stable/gaps/fill";
import { preferOwnRoutine } from "./stable/own-routine";
import { addShared, type Fit } from "./stable/shared";
import { StableSolver } from "./stable/solver";
import { fitHelps, leastNoiseOf } from "./stable/trial";

/** Released values of `without` that name parts which the method no longer has. */
const GONE = ["annealing", "recurring"] as const;

/** What an ablation can switch off, one at a time. docs/method.md says what takes each one's place. */
export const PARTS = [
  ...["nothing", "root", "routine", "network", "common", "hankel", "windows", "lasting", "links", "habit"],
  ...["smoothing", "whitening", "clipping", "momentum", "held-out", "garrote", "gap-refinement", "stretches"],
  ...GONE,
] as const;

const OPTIONS = {
  ...WINDOW,
  /** Whether `ht-stable` takes the values as counts, whose noise grows with their size. */
  counts: oneOf(["auto", "yes", "no"], "whether the values are counts, whose noise grows with their size"),
  /** A part of `ht-stable` to switch off, for ablations. */
  without: oneOf(PARTS, "a part of ht-stable to switch off, for ablations", "PART"),
  ...STOPPING,
};

const SHORT_WINDOW = 12;

/** The routine, the departures, and the workings of one stage. */
const MATRICES = 4;

/** A residual of this many noise levels goes into S. */
const ANOMALY = 3.5;

function chooseCounts({
  series,
  options: { counts = "auto", without },
  survey,
  note,
}: Problem<typeof OPTIONS>): string {
  const negative = counts === "yes" ? series.values.find((value) => value < 0) : undefined;
  if (negative !== undefined) {
    throw new InputError(
      `\`counts\` is yes, but the data holds ${negative}; counts are 0 or more, so give \`counts\` no`,
    );
  }
  if (counts !== "auto" || without === "root") return counts;
  const { length } = survey.scale.counts.filter(Boolean);
  const rooted = survey.scale.counts.filter((_, sensor) => survey.scale.isRooted(sensor)).length - length;
  if (rooted > 0) {
    note(
      `Some values are not taken as counts, but their noise grows with the level, so their roots are used (${rooted} of ${series.sensors} sensors).`,
    );
    return "auto";
  }
  if (length === 0)
    return (note("The values are not taken as counts: some are fractions or negative."), "no");
  if (length === series.sensors)
    return (note("The values are taken as counts: all are whole numbers, 0 or more."), "yes");
  note(
    `${length} of the ${series.sensors} sensors are taken as counts: all their values are whole numbers, 0 or more.`,
  );
  return "auto";
}

function describeNoise(units: number[], { survey: { scale } }: Problem): string {
  if (units.every((unit, sensor) => unit <= scale.leastNoise[sensor]))
    return "The data has no noise that can be measured.";
  const measured = Float64Array.from(units.filter(Number.isFinite));
  const [least, typical, most] = [0, 0.5, 1].map((share) => Number(quantile(measured, share).toPrecision(2)));
  const range = least < most ? ` at the median sensor, from ${least} to ${most} over all` : "";
  return `The noise is ${typical}${scale.counts.every(Boolean) ? " times that of Poisson counts" : ""}${range}.`;
}

/** S is the data less L in a lasting event, and wherever that is beyond the noise. */
function sparsePart(problem: Problem, lowRank: Float64Array, { departures, lasting }: Fit): Float64Array {
  const { series, survey } = problem;
  const units: number[] = [];
  const { values } = bySensor(series, (sensor) => {
    const { residual, unit } = residualOf(sensor, lowRank, { ...survey, departures });
    units.push(unit);
    for (let step = 0, cell = sensor * series.steps; step < series.steps; step++, cell++)
      residual[step] =
        lasting?.[cell] || Math.abs(residual[step]) > ANOMALY ? series.values[cell] - lowRank[cell] : 0;
    return residual;
  });
  problem.note(describeNoise(units, problem));
  return values;
}

export const htStable: Model<typeof OPTIONS> = {
  name: "ht-stable",
  options: OPTIONS,
  matrices: MATRICES,
  windowWithoutPeriod: (steps) => Math.max(1, Math.min(SHORT_WINDOW, Math.floor(steps / 4))),
  async start(problem) {
    const { series, survey, threads, signal, note } = problem;
    const { without = "nothing", tol = 0.01, maxIterations = 500, tau = 1 } = problem.options;
    const { scale, plan, parameters } = survey;
    const options = { tau, counts: chooseCounts(problem), without, tol, maxIterations };
    if (GONE.some((part) => part === without))
      note(`ht-stable has no ${without} stage, so leaving it out changes nothing.`);
    const [shape, resources] = [
      { ...series, tau },
      { threads, signal, matrices: MATRICES },
    ];
    requireRoom(shape, resources, "limit");

    const finish = async (fit: Fit): Promise<Parts> => {
      const { lowRank: scaled, departures } = fit;
      const lowRank = scale.restore(scaled, departures && scaled.values);
      if (!departures) straightenEnds(series, lowRank, tau, scale.counts);
      const sparse = sparsePart(problem, lowRank, fit);
      if (without !== "gap-refinement" && countMissing(series) > 0)
        await fillGaps(problem, lowRank, departures?.routine ?? scaled, tau);
      return { lowRank, sparse };
    };

    const maySmooth = without !== "smoothing" && without !== "hankel";
    if (plan && !(maySmooth && (await fitHelps(scale, plan, tau, parameters, resources)))) {
      const fit = await addShared(survey, (await survey.departures())!, tau, resources);
      return { options, step: () => ({ residual: 0, kept: fit.kept }), finish: () => finish(fit) };
    }

    if (plan)
      note("The routine is learnt from a low-rank fit of the data, which predicted hidden cells better.");
    const operator = await openOperator(
      shape,
      { ...resources, matrices: MATRICES + StableSolver.MATRICES },
      "limit",
    );
    let solver: StableSolver | undefined = new StableSolver(
      (sensor) => scale.row(sensor),
      leastNoiseOf(scale),
      operator,
      tol,
      without,
    );
    let mayStop = false;
    return {
      options,
      step: () => solver!.step().finally(() => (mayStop = solver!.mayStop())),
      mayStop: () => mayStop,
      async finish() {
        const fitted = (sensor: number): Float64Array => solver!.fitted(sensor);
        // The later stages need the operator's memory and threads, and the room of the solver's matrices.
        operator.close();
        if (!plan) return finish({ lowRank: bySensor(series, fitted) });
        const routine = routineOf(scale, plan, parameters, threads, fitted);
        solver = undefined;
        preferOwnRoutine(routine, (await survey.departures())!, survey);
        const departures = await findDepartures(scale, routine, parameters, resources);
        return finish(await addShared(survey, departures, tau, resources));
      },
      close: () => operator.close(),
    };
  },
};
