// How far an estimate is from the truth.
import { InputError } from "../errors";
import type { Data } from "../series/convert";
import { mean } from "../series/averages";
import { requireKnown } from "../checks";
import { forEachPair, type MetricOptions, nothingToScore } from "./pairs";

/** The size of each scored cell's error, as a share of its truth if `relative`. */
function errors(
  metric: string,
  estimate: Data,
  truth: Data,
  options: MetricOptions,
  relative = false,
): number[] {
  requireKnown(metric, options, ["where"]);
  const sizes: number[] = [];
  forEachPair(
    [estimate, "the estimate"],
    [truth, "the truth"],
    options.where,
    (found, known, sensor, step) => {
      if (relative && known === 0) return;
      if (Number.isNaN(found)) {
        throw new InputError(
          `the estimate has a gap at sensor ${sensor}, step ${step}, where the truth is known; fill it, or leave it out with \`where\``,
        );
      }
      sizes.push(Math.abs((found - known) / (relative ? known : 1)));
    },
  );
  if (sizes.length > 0) return sizes;
  const cells = options.where ? "no cell that `where` chooses" : "no cell";
  return nothingToScore(metric, `${cells} has a known truth${relative ? " other than 0" : ""}`);
}

/** Root mean square error. */
export function rmse(estimate: Data, truth: Data, options: MetricOptions = {}): number {
  return Math.sqrt(mean(errors("rmse", estimate, truth, options).map((size) => size * size)));
}

/** Mean absolute error. */
export function mae(estimate: Data, truth: Data, options: MetricOptions = {}): number {
  return mean(errors("mae", estimate, truth, options));
}

/** Mean absolute percentage error, in percent, over the cells whose truth is not 0. */
export function mape(estimate: Data, truth: Data, options: MetricOptions = {}): number {
  return 100 * mean(errors("mape", estimate, truth, options, true));
}
