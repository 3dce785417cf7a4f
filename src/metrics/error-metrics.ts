// How far an estimate is from the truth.
import { InputError } from "../errors";
import type { Data } from "../series/convert";
import { requireKnown } from "../checks";
import { forEachPair, type MetricOptions, nothingToScore } from "./pairs";

/** The mean size and the mean square of the scored cells' errors, as shares of their truth if `relative`. */
function meanErrors(
  metric: string,
  estimate: Data,
  truth: Data,
  options: MetricOptions,
  relative = false,
): { size: number; square: number } {
  requireKnown(metric, options, ["where"]);
  const sums = { size: 0, square: 0, cells: 0 };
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
      const size = Math.abs((found - known) / (relative ? known : 1));
      sums.size += size;
      sums.square += size * size;
      sums.cells++;
    },
  );
  if (sums.cells > 0) return { size: sums.size / sums.cells, square: sums.square / sums.cells };
  const cells = options.where ? "no cell that `where` chooses" : "no cell";
  return nothingToScore(metric, `${cells} has a known truth${relative ? " other than 0" : ""}`);
}

/** Root mean square error. */
export function rmse(estimate: Data, truth: Data, options: MetricOptions = {}): number {
  return Math.sqrt(meanErrors("rmse", estimate, truth, options).square);
}

/** Mean absolute error. */
export function mae(estimate: Data, truth: Data, options: MetricOptions = {}): number {
  return meanErrors("mae", estimate, truth, options).size;
}

/** Mean absolute percentage error, in percent, over the cells whose truth is not 0. */
export function mape(estimate: Data, truth: Data, options: MetricOptions = {}): number {
  return 100 * meanErrors("mape", estimate, truth, options, true).size;
}
