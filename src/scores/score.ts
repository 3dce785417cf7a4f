// One score for every model, from the data and its L. docs/method.md has the formula.
import { DAY_WITHOUT_PERIOD } from "../routine/calendar";
import type { Scale } from "../routine/scale";
import { countRoot } from "../series/counts";
import type { Link } from "../series/network";
import { spread } from "../series/noise";
import { quantile } from "../series/quantile";
import { bySensor, difference, sensorRow, type Series } from "../series/series";
import type { Departures } from "./departures";
import { neighbourhoodLevels } from "./neighbourhoods";
import type { Parameters } from "./parameters";
import { combine, type Term, windowLevels, windowsFor } from "./scan";
import type { Search } from "./search";

export interface Scoring extends Search {
  scale: Scale;
  /** Absent where there is no routine. */
  departures?: Departures;
  /** Steps in a day. */
  day: number;
  links: readonly Link[];
  parameters: Parameters;
}

export interface Scores {
  /** NaN in gaps. */
  score: Series;
  networkScore: Float64Array;
  /** By sensor: what its scores were multiplied by, to rank by volume. */
  weights?: Float64Array;
}

export const WAYS = { rise: 1, drop: -1, both: 0 };

/** The largest size in each day. Days of few steps are taken together. */
export function dailyPeaks(row: Float64Array, day: number): Float64Array {
  const length = Math.max(day, DAY_WITHOUT_PERIOD);
  const peaks = new Float64Array(Math.ceil(row.length / length)).fill(NaN);
  for (let block = 0; block < peaks.length; block++) {
    let peak = -1;
    for (let step = block * length; step < Math.min(row.length, (block + 1) * length); step++)
      if (Math.abs(row[step]) > peak) peak = Math.abs(row[step]);
    if (peak >= 0) peaks[block] = peak;
  }
  return peaks;
}

/** With fewer days, one event could pass for a habit. */
const LEAST_HABIT = 5;

/** A sensor's distance from L in noise levels, and that level on its scale. */
export function residualOf(
  sensor: number,
  lowRank: Float64Array,
  { scale, departures, parameters }: Pick<Scoring, "scale" | "departures" | "parameters">,
): { residual: Float64Array; unit: number } {
  const [row, fitted] = [scale.row(sensor), scale.row(sensor, lowRank)];
  // The paper's models leave most of the noise in L, so their residuals alone would understate it.
  const rough = departures ? sensorRow(departures.own, sensor) : difference(row.subarray(1), row);
  const jumps = spread(difference(rough.subarray(1), rough));
  const white = departures
    ? departures.units[sensor] * Math.min(1, jumps / Math.SQRT2)
    : jumps / Math.sqrt(6);
  let unit = Math.max(
    spread(difference(row, fitted)),
    parameters["scan.white"] * white || 0,
    scale.leastNoise[sensor],
  );
  // Nights of zeros have no noise, and would make a counter seem steadier by day than Poisson counts are.
  if (scale.counts[sensor] && unit < 1) {
    const busy = row.map((root, step) => (fitted[step] > countRoot(1) ? root - fitted[step] : NaN));
    unit = Math.max(unit, Math.min(1, spread(busy)));
  }
  return { residual: difference(row, fitted, unit), unit };
}

export function scoreCells(lowRank: Float64Array, scoring: Scoring): Scores {
  const {
    scale,
    departures,
    day,
    links,
    parameters,
    rankBy,
    direction = "both",
    longest = Infinity,
  } = scoring;
  const { short, long } = windowsFor(day, longest, parameters);
  const scan = (sharp: Float64Array, slow: Float64Array, more: Term[], gain = 1): Float64Array => {
    const terms = [
      ...windowLevels(sharp, short, parameters).map((levels) => ({ levels, weight: gain })),
      ...windowLevels(slow, long, parameters).map((levels) => ({
        levels,
        weight: gain * parameters["scan.longWeight"],
      })),
      ...more,
    ];
    const scores = combine(terms, parameters["scan.power"], WAYS[direction]);
    const peaks = dailyPeaks(scores, day);
    const habit = peaks.length < LEAST_HABIT ? 0 : quantile(peaks, 0.5) / parameters["scan.habit"];
    for (let step = 0; habit > 1 && step < scores.length; step++) scores[step] /= habit;
    return scores;
  };

  const units = new Float64Array(scale.data.sensors);
  const score = bySensor(scale.data, (sensor) => {
    const { residual, unit } = residualOf(sensor, lowRank, scoring);
    units[sensor] = unit;
    return residual;
  });
  const weight = parameters["links.weight"];
  const shared =
    links.length > 0 && weight > 0
      ? neighbourhoodLevels(score, links, short.slice(1), parameters)
      : undefined;
  const typical = quantile(
    units.map((unit) => (unit < Infinity ? unit : NaN)),
    0.5,
  );
  const weights =
    rankBy === "volume" ? units.map((unit) => (unit < Infinity ? unit / typical : 1)) : undefined;
  for (let sensor = 0; sensor < score.sensors; sensor++) {
    const row = sensorRow(score, sensor);
    const slow = departures ? sensorRow(departures.own, sensor) : row;
    const scores = scan(row, slow, shared ? [{ levels: sensorRow(shared, sensor), weight }] : []);
    for (let step = 0; step < row.length; step++) row[step] = scores[step] * (weights?.[sensor] ?? 1);
  }

  const { movement = new Float64Array(score.steps) } = departures ?? {};
  const unit = Math.max(spread(movement), 1 / Math.sqrt(score.sensors));
  const network = movement.map((value) => value / unit);
  return { score, networkScore: scan(network, network, [], parameters["network.weight"]), weights };
}
