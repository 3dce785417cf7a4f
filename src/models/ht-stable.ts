// ht-stable, this project's extension: Z = L + S + noise, with every threshold read from the data. See docs/ht-stable.md.
import { InputError } from "../errors";
import { findDepartures } from "../routine/departures";
import { takesAsCounts } from "../series/counts";
import { openOperator } from "../tensor/operator";
import type { Model, Problem } from "./model";
import { oneOf, STOPPING, WINDOW } from "./option-rules";
import { straightenEnds } from "./stable/ends";
import { keepExpected, restoreRecurring, shiftByNetwork, withoutRuns } from "./stable/events-aside";
import { describeNoise, sparsePart } from "./stable/finish";
import { fillGaps } from "./stable/gaps/fill";
import { PARTS } from "./stable/parts";
import { StableSolver } from "./stable/solver";
import { standardize } from "./stable/standardize";

const OPTIONS = {
  ...WINDOW,
  /** Whether `ht-stable` takes the values as counts, whose noise grows with their size. */
  counts: oneOf(["auto", "yes", "no"], "whether the values are counts, whose noise grows with their size"),
  /** A part of `ht-stable` to switch off, for ablations. */
  without: oneOf(PARTS, "a part of ht-stable to switch off, for ablations", "PART"),
  ...STOPPING,
};

const SHORT_WINDOW = 12;

/** The standardized data, L and S, and four for the routine. */
const MATRICES = StableSolver.MATRICES + 7;

function chooseCounts({ series, options: { counts = "auto" }, note }: Problem<typeof OPTIONS>): boolean {
  const negative = counts === "yes" ? series.values.find((value) => value < 0) : undefined;
  if (negative !== undefined) {
    throw new InputError(
      `\`counts\` is yes, but the data holds ${negative}; counts are 0 or more, so give \`counts\` no`,
    );
  }
  const chosen = takesAsCounts(series, counts);
  if (counts === "auto") {
    note(
      chosen
        ? "The values are taken as counts: all are whole numbers, 0 or more."
        : "The values are not taken as counts: some are fractions or negative.",
    );
  }
  return chosen;
}

export const htStable: Model<typeof OPTIONS> = {
  name: "ht-stable",
  options: OPTIONS,
  matrices: MATRICES,
  windowWithoutPeriod: (steps) => Math.max(1, Math.min(SHORT_WINDOW, Math.floor(steps / 4))),
  async start(problem) {
    const { series, threads, signal, note } = problem;
    const { without = "nothing", tol = 0.01, maxIterations = 500 } = problem.options;
    const tau = problem.options.tau!;
    const counts = chooseCounts(problem);
    const rooted = counts && without !== "root";
    const shape = { sensors: series.sensors, steps: series.steps, tau };
    const operator = await openOperator(shape, { threads, signal, matrices: MATRICES }, "limit");
    try {
      const survey = without === "routine" ? undefined : problem.survey();
      // Lasting events took over from the stretches into which a single sensor was once cut.
      const runs = without !== "lasting" && without !== "stretches";
      const departures = survey && findDepartures(survey, { network: without !== "network", runs });
      const calm = departures ? shiftByNetwork(withoutRuns(departures), departures, -1) : series;
      const data = standardize(calm, rooted);
      const solver = new StableSolver(data, operator, tol, without, tau);
      const restore = (fit: Float64Array): Float64Array => {
        const lowRank = { ...series, values: data.restore(fit.slice()) };
        return (departures ? shiftByNetwork(lowRank, departures, 1) : lowRank).values;
      };
      return {
        options: { tau, counts: counts ? "yes" : "no", without, tol, maxIterations },
        step: () => solver.step(),
        mayStop: () => solver.mayStop(),
        async finish() {
          const { fit, noiseLevels } = solver;
          if (departures && without !== "recurring") restoreRecurring(data, fit, noiseLevels, departures);
          if (departures) keepExpected(data, fit, noiseLevels, departures);
          note(describeNoise(data, noiseLevels));
          const lowRank = restore(fit);
          if (!survey) straightenEnds(series, lowRank, tau, counts ? 0 : -Infinity);
          const sparse = sparsePart(series, lowRank, data, solver, departures);
          const { trial } = solver;
          if (trial && without !== "gap-refinement")
            await fillGaps(problem, { lowRank, trialFit: restore(trial.fit) }, trial, data, departures);
          return { lowRank, sparse, departures };
        },
        close: () => operator.close(),
      };
    } catch (error) {
      operator.close();
      throw error;
    }
  },
};
