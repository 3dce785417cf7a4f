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
import { type Scanning, scanRows, windowsFor } from "./scan";
import type { Search } from "./search";

export interface Scoring extends Search, Scanning {
  scale: Scale;
  /** Absent where there is no routine. */
  departures?: Departures;
  /** Steps in a day. */
  day: number;
  links: readonly Link[];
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
  const jumps = spread(rough.subarray(1), rough);
  const white = departures
    ? departures.units[sensor] * Math.min(1, jumps / Math.SQRT2)
    : jumps / Math.sqrt(6);
  let unit = Math.max(spread(row, fitted), parameters["scan.white"] * white || 0, scale.leastNoise[sensor]);
  // Nights of zeros have no noise, and would make a counter seem steadier by day than Poisson counts are.
  if (scale.counts[sensor] && unit < 1) {
    const busy = difference(row, fitted);
    for (let step = 0; step < busy.length; step++) if (!(fitted[step] > countRoot(1))) busy[step] = NaN;
    unit = Math.max(unit, Math.min(1, spread(busy)));
  }
  return { residual: difference(row, fitted, unit), unit };
}

export function scoreCells(lowRank: Float64Array, scoring: Scoring): Scores {
  const { scale, departures, day, links, parameters, rankBy, direction = "both" } = scoring;
  const windows = windowsFor(day, scoring.longest ?? Infinity, parameters);
  /** Overwrites `sharp` with its scores. */
  const scan = (sharp: Series, slow: Series, weight: number, shared?: Series, gains?: Float64Array): void =>
    scanRows(
      {
        ...{ rows: sharp.sensors, steps: sharp.steps },
        write(row, arrays) {
          arrays.sharp.set(sensorRow(sharp, row));
          arrays.slow.set(sensorRow(slow, row));
          if (shared) arrays.shared.set(sensorRow(shared, row));
        },
        read(row, scores) {
          const [own, peaks] = [sensorRow(sharp, row), dailyPeaks(scores, day)];
          const habit = peaks.length < LEAST_HABIT ? 0 : quantile(peaks, 0.5) / parameters["scan.habit"];
          const gain = (gains?.[row] ?? 1) / (habit > 1 ? habit : 1);
          for (let step = 0; step < own.length; step++) own[step] = gain * scores[step];
        },
      },
      {
        ...scoring,
        ...windows,
        weight,
        sharedWeight: shared ? parameters["links.weight"] : 0,
        way: WAYS[direction],
      },
    );

  const units = new Float64Array(scale.data.sensors);
  const score = bySensor(scale.data, (sensor) => {
    const { residual, unit } = residualOf(sensor, lowRank, scoring);
    units[sensor] = unit;
    return residual;
  });
  const shared =
    links.length > 0 && parameters["links.weight"] > 0
      ? neighbourhoodLevels(score, links, windows.short.slice(1), scoring)
      : undefined;
  const typical = quantile(
    units.map((unit) => (unit < Infinity ? unit : NaN)),
    0.5,
  );
  const weights =
    rankBy === "volume" ? units.map((unit) => (unit < Infinity ? unit / typical : 1)) : undefined;
  scan(score, departures?.own ?? score, 1, shared, weights);

  const { movement = new Float64Array(score.steps) } = departures ?? {};
  const unit = Math.max(spread(movement), 1 / Math.sqrt(score.sensors));
  const network = { ...score, sensors: 1, values: movement.map((value) => value / unit) };
  scan(network, network, parameters["network.weight"]);
  return { score, networkScore: network.values, weights };
}
