// Simple detectors that compare each cell with the same slot of the other periods.
import type { Matrix } from "ml-matrix";
import { type Data, toMatrix, toSeries } from "../series/convert";
import { sensorRow, type Series } from "../series/series";
import { mean, median } from "../series/averages";
import { refuse, requireKnown, requireWhole } from "../checks";
import { countRoot, holdsCounts } from "../series/counts";
import { mapBySlot } from "../series/slots";

export interface RuleOptions {
  /** Steps in a day or a like cycle. */
  period: number;
  /** Averages the score over this many steps around each; odd, and 1 by default. */
  smooth?: number;
}

/** A normal variable's standard deviation, in multiples of its median and of its mean absolute deviation. */
const [PER_MEDIAN, PER_MEAN] = [1.4826, Math.sqrt(Math.PI / 2)];

function movingMean(score: Series, width: number): Series {
  const reach = (width - 1) / 2;
  const values = score.values.map((value, cell) => {
    if (Number.isNaN(value)) return NaN;
    const step = cell % score.steps;
    const last = cell + Math.min(reach, score.steps - 1 - step);
    let [sum, seen] = [0, 0];
    for (let near = cell - Math.min(reach, step); near <= last; near++) {
      if (Number.isNaN(score.values[near])) continue;
      sum += score.values[near];
      seen++;
    }
    return sum / seen;
  });
  return { ...score, values };
}

function applyRule(
  name: string,
  data: Data,
  options: Partial<RuleOptions> = {},
  rule: (series: Series, period: number) => Series,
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
  return toMatrix(movingMean(rule(series, period), smooth));
}

function standardise(observations: number[]): (value: number) => number {
  // Measured from the first, so that equal values have a deviation of exactly 0.
  const [origin] = observations;
  const centre = mean(observations.map((value) => value - origin));
  const deviation = Math.sqrt(mean(observations.map((value) => (value - origin - centre) ** 2)));
  return (value) => (deviation > 0 ? (value - origin - centre) / deviation : 0);
}

/** The paper's xi-sigma rule: standard deviations from the slot's mean. It flags a cell whose |score| is above xi. */
export function sigmaRule(data: Data, options: RuleOptions): Matrix {
  return applyRule("sigmaRule", data, options, (series, period) => mapBySlot(series, period, standardise));
}

function medianScore(series: Series, period: number): Series {
  // Anscombe's root gives small and large counts the same noise.
  const values = holdsCounts(series) ? series.values.map(countRoot) : series.values;
  const score = mapBySlot({ ...series, values }, period, (observations) => {
    const usual = median(observations);
    return (value) => value - usual;
  });
  for (let sensor = 0; sensor < score.sensors; sensor++) {
    const row = sensorRow(score, sensor);
    const sizes = Array.from(row, Math.abs).filter((size) => size >= 0);
    const noise = PER_MEDIAN * median(sizes) || PER_MEAN * mean(sizes) || 1;
    for (let step = 0; step < row.length; step++) row[step] /= noise;
  }
  return score;
}

/** The distance from the slot's median, in robust standard deviations of the sensor. */
export function slotMedianRule(data: Data, options: RuleOptions): Matrix {
  return applyRule("slotMedianRule", data, options, medianScore);
}
