// One score for every model, from the data and L alone. docs/events.md describes it.
import { sensorRow, type Series } from "../series/series";
import { countRoot, type CountsChoice, rootOfOneMore, takesAsCounts } from "../series/counts";
import { evenOutLevels, evenOutSlots } from "./local-noise";
import { quantileInPlace } from "../series/quantile";
import { roughness } from "./roughness";
import { sustain } from "./sustain";

export interface ScoreOptions {
  period?: number;
  counts?: CountsChoice;
}

/** The share of a normal distribution within one standard deviation. */
const WITHIN_ONE = 0.6827;

/** The noise of a noise-free sensor, as a share of its range. Smaller deviations are the solvers' own error. */
const LEAST_NOISE = 1e-4;

function rootsOf(counts: Float64Array): Float64Array {
  const roots = new Float64Array(counts.length);
  for (let step = 0; step < counts.length; step++) roots[step] = countRoot(counts[step]);
  return roots;
}

function isConstant(row: Float64Array): boolean {
  const first = row.find((value) => !Number.isNaN(value));
  return row.every((value) => value === first || Number.isNaN(value));
}

function noiseOf(observed: Float64Array, expected: Float64Array, period?: number): number {
  const sizes = new Float64Array(observed.length);
  let [count, least, most] = [0, Infinity, -Infinity];
  for (let step = 0; step < observed.length; step++) {
    if (!Number.isNaN(observed[step])) sizes[count++] = Math.abs(observed[step] - expected[step]);
    if (expected[step] < least) least = expected[step];
    if (expected[step] > most) most = expected[step];
  }
  const residuals = sizes.subarray(0, count);
  // The paper's models leave most of the noise in L, so the residuals alone would understate it.
  const white = roughness(observed, period);
  const range =
    white > LEAST_NOISE * (most - least) ? 0 : Math.max(most - least, quantileInPlace(residuals, 1));
  return Math.max(quantileInPlace(residuals, WITHIN_ONE), white, LEAST_NOISE * range);
}

/** Each cell's signed deviation from L in units of its noise, raised where it is sustained. NaN in gaps. */
export function scoreCells(
  data: Series,
  lowRank: Float64Array,
  { period, counts }: ScoreOptions = {},
): Float64Array {
  const rooted = takesAsCounts(data, counts);
  const rowOf = (values: Float64Array, sensor: number): Float64Array => {
    const row = sensorRow({ ...data, values }, sensor);
    return rooted ? rootsOf(row) : row;
  };
  const score = { ...data, values: new Float64Array(data.values.length) };
  const deviations = new Float64Array(data.steps);
  for (let sensor = 0; sensor < data.sensors; sensor++) {
    const [observed, expected] = [rowOf(data.values, sensor), rowOf(lowRank, sensor)];
    const noise = (!isConstant(observed) && noiseOf(observed, expected, period)) || Infinity;
    for (let step = 0; step < data.steps; step++) {
      // No count is known to better than one.
      const least = rooted ? rootOfOneMore(expected[step]) : 0;
      deviations[step] = (observed[step] - expected[step]) / Math.max(noise, least) + 0;
    }
    evenOutLevels(deviations, expected);
    if (period !== undefined && period > 2) evenOutSlots(deviations, period);
    sustain(deviations, sensorRow(score, sensor));
  }
  return score.values;
}
