// ht-stable, this project's extension: Z = L + S + noise, with every threshold read from the data. See docs/ht-stable.md.
import { takesAsCounts } from "../series/counts";
import { quantile } from "../series/quantile";
import { InputError } from "../errors";
import type { Series } from "../series/series";
import type { Model, Parts, Problem } from "./model";
import { Pacer } from "./pacer";
import { refineGaps } from "./stable/gap-refinement";
import { restoreRecurring } from "./stable/recurring";
import { StableSolver } from "./stable/solver";
import { standardize, type Standardized } from "./stable/standardize";
import { chooseStretch, openOnStretches } from "./stable/stretches";

/** A residual of this many noise levels is an anomaly. */
const ANOMALY = 3.5;

const SHORT_WINDOW = 12;

/** The standardized data, L and S. */
const MATRICES = StableSolver.MATRICES + 3;

function chooseCounts({ series, options: { counts = "auto" }, note }: Problem): boolean {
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

function describeNoise({ sizes, leastNoise }: Standardized, levels: Float64Array, rooted: boolean): string {
  if (levels.every((level, sensor) => level <= leastNoise[sensor]))
    return "The data has no noise that can be measured.";
  const noise = levels.map((level, sensor) => level * sizes[sensor]);
  const [least, typical, most] = [0, 0.5, 1].map((share) => Number(quantile(noise, share).toPrecision(2)));
  const range = least < most ? ` at the median sensor, from ${least} to ${most} over all` : "";
  return `The noise is ${typical}${rooted ? " times that of Poisson counts" : ""}${range}.`;
}

function split(
  { steps, values }: Series,
  data: Standardized,
  fit: Float64Array,
  levels: Float64Array,
): Parts {
  const lowRank = data.restore(fit.slice());
  const sparse = new Float64Array(values.length);
  levels.forEach((level, sensor) => {
    for (let cell = sensor * steps; cell < (sensor + 1) * steps; cell++)
      if (Math.abs(data.series.values[cell] - fit[cell]) > ANOMALY * level)
        sparse[cell] = values[cell] - lowRank[cell];
  });
  return { lowRank, sparse };
}

export const htStable: Model = {
  name: "ht-stable",
  options: ["tau", "counts", "without", "tol", "maxIterations"],
  windowWithoutPeriod: (steps) => Math.max(1, Math.min(SHORT_WINDOW, Math.floor(steps / 4))),
  async start(problem) {
    const { series, threads, signal, note } = problem;
    const { without = "nothing", tol = 0.01, maxIterations = 500 } = problem.options;
    const tau = problem.options.tau!;
    const counts = chooseCounts(problem);
    const rooted = counts && without !== "root";
    const stretch = without === "stretches" ? series.steps : chooseStretch(series, tau);
    if (stretch < series.steps)
      note(
        `With few sensors to compare, each is also compared with itself, in stretches of ${stretch} steps.`,
      );
    const operator = await openOnStretches(series, stretch, tau, { threads, signal, matrices: MATRICES });
    try {
      const data = standardize(series, rooted);
      const solver = new StableSolver(data, operator, tol, without);
      return {
        options: { tau, counts: counts ? "yes" : "no", without, tol, maxIterations },
        step: () => solver.step(),
        mayStop: () => solver.mayStop(),
        async finish() {
          const { fit, noiseLevels } = solver;
          if (without !== "recurring") restoreRecurring(data.series, fit, noiseLevels, data.leastNoise, tau);
          note(describeNoise(data, noiseLevels, rooted));
          if (without !== "gap-refinement") {
            const explained = await refineGaps(data.series, fit, noiseLevels, tau, new Pacer(signal));
            if (explained > 0)
              note(
                `In gaps, L also follows the residuals around them, which predict ${Math.round(100 * explained)}% of a hidden residual's variance.`,
              );
          }
          return split(series, data, fit, noiseLevels);
        },
        close: () => operator.close(),
      };
    } catch (error) {
      operator.close();
      throw error;
    }
  },
};
