// Simple detectors that compare each cell with the same slot of the other periods.
import type { Matrix } from "ml-matrix";
import { type Data, toMatrix, toSeries } from "../series/convert";
import type { Series } from "../series/series";
import { refuse, requireKnown, requireWhole } from "../checks";
import { medianScore, movingMean, periodSlots, sigmaScore, type Slots } from "./slot-rules";

export interface RuleOptions {
  /** Steps in a day or a like cycle. */
  period: number;
  /** Averages the score over this many steps around each; odd, and 1 by default. */
  smooth?: number;
}

function applyRule(
  name: string,
  data: Data,
  options: Partial<RuleOptions> = {},
  rule: (series: Series, slots: Slots) => Series,
): Matrix {
  requireKnown(name, options, ["period", "smooth"]);
  const series = toSeries(data);
  const { period, smooth = 1 } = options as RuleOptions;
  requireWhole("period", period, 1);
  if (2 * period > series.steps)
    refuse(
      "period",
      period,
      `one that fits twice into the ${series.steps} steps, so that slots can be compared`,
    );
  requireWhole("smooth", smooth, 1);
  if (smooth % 2 === 0) refuse("smooth", smooth, "an odd number of steps, such as 3");
  return toMatrix(movingMean(rule(series, periodSlots(series.steps, period)), smooth));
}

/** The paper's xi-sigma rule: standard deviations from the slot's mean. It flags a cell whose |score| is above xi. */
export function sigmaRule(data: Data, options: RuleOptions): Matrix {
  return applyRule("sigmaRule", data, options, sigmaScore);
}

/** The distance from the slot's median, in robust standard deviations of the sensor. */
export function slotMedianRule(data: Data, options: RuleOptions): Matrix {
  return applyRule("slotMedianRule", data, options, medianScore);
}
