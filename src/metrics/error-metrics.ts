// How far an estimate is from the truth.
import { InputError } from "../errors";
import type { Data } from "../series/convert";
import { requireKnown } from "../checks";
import { type MetricOptions, nothingToScore, pairUp } from "./pairs";

/** The mean size and the mean square of the scored cells' errors, as shares of their truth if `relative`. */
function meanErrors(
  metric: string,
  estimate: Data,
  truth: Data,
  options: MetricOptions,
  relative = false,
): { size: number; square: number } {
  requireKnown(metric, options, ["where"]);
  const [{ values, steps }, known] = pairUp([estimate, "the estimate"], [truth, "the truth"], options.where);
  let sizes = 0, squares = 0, count = 0; // prettier-ignore
  for (let cell = 0; cell < known.length; cell++) {
    if (Number.isNaN(known[cell]) || (relative && known[cell] === 0)) continue;
    if (Number.isNaN(values[cell])) {
      throw new InputError(
        `the estimate has a gap at sensor ${Math.floor(cell / steps)}, step ${cell % steps}, where the truth is known; fill it, or leave it out with \`where\``,
      );
    }
    const size = Math.abs((values[cell] - known[cell]) / (relative ? known[cell] : 1));
    sizes += size;
    squares += size * size;
    count++;
  }
  if (count > 0) return { size: sizes / count, square: squares / count };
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
