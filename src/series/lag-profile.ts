// How much the sensors differ from themselves at each lag, gaps left out.
import FFT from "fft.js";
import { sensorRow, type Series } from "./series";
import { observedValues, quantileInPlace } from "./quantile";

/** More cells than this, from at least so many sensors, would not change the answer. */
const ENOUGH_CELLS = 100_000;
const ENOUGH_SENSORS = 48;

/** Values well beyond this share at either end are pulled in, so that spikes do not count for more than the cycle. */
const TAIL = 0.05;

export interface LagProfile {
  /** Mean of (x(t) - x(t + lag))^2 over sensors of variance 1; NaN where no pair is observed. */
  difference: Float64Array;
  pairs: Float64Array;
}

/** A row with this share of its variance in this share of its steps holds one spike or dip, and cannot show a cycle. */
const [MOST_VARIANCE, FEATURE_LENGTH] = [0.9, 0.1];

function isOneFeature(row: Float64Array): boolean {
  const length = Math.ceil(FEATURE_LENGTH * row.length);
  let total = 0;
  let within = 0;
  let most = 0;
  for (let step = 0; step < row.length; step++) {
    total += row[step] ** 2 || 0;
    within += (row[step] ** 2 || 0) - (step < length ? 0 : row[step - length] ** 2 || 0);
    if (within > most) most = within;
  }
  return most > MOST_VARIANCE * total;
}

/** The row with its tails pulled in, less its linear trend, at variance 1. Undefined if nothing is left. */
function standardize(row: Float64Array): Float64Array | undefined {
  const observed = observedValues(row);
  let [low, high] = [quantileInPlace(observed, TAIL), quantileInPlace(observed, 1 - TAIL)];
  if (low === high) [low, high] = [quantileInPlace(observed, 0), quantileInPlace(observed, 1)];
  if (!(low < high)) return undefined;
  const values = row.map((value) => Math.min(Math.max((value - low) / (high - low), -0.25), 1.25));

  const mean = (term: (step: number) => number): number => {
    let total = 0;
    for (let step = 0; step < row.length; step++) if (!Number.isNaN(row[step])) total += term(step);
    return total / observed.length;
  };
  const [middle, level] = [mean((step) => step), mean((step) => values[step])];
  const slope = mean((step) => (step - middle) * values[step]) / mean((step) => (step - middle) ** 2);
  const rest = values.map((value, step) => value - level - slope * (step - middle));
  const spread = Math.sqrt(mean((step) => rest[step] ** 2));
  return spread > 1e-9 && !isOneFeature(rest) ? rest.map((value) => value / spread) : undefined;
}

/** Sensors in an order that spreads any first few over the whole network. */
function spreadOrder(sensors: number): number[] {
  const key = (sensor: number): number => (sensor * 0.618033988749895) % 1;
  return Array.from({ length: sensors }, (_, sensor) => sensor).sort(
    (first, second) => key(first) - key(second),
  );
}

export function lagProfile(series: Series, longestLag: number): LagProfile {
  const size = 2 ** Math.ceil(Math.log2(series.steps + longestLag + 1));
  const fft = new FFT(size);
  const signal = new Float64Array(size);
  const [value, square, seen, total] = Array.from({ length: 4 }, () => new Float64Array(2 * size));
  let cells = 0;
  let used = 0;

  for (const sensor of spreadOrder(series.sensors)) {
    if (cells >= ENOUGH_CELLS && used >= ENOUGH_SENSORS) break;
    const row = standardize(sensorRow(series, sensor));
    if (!row) continue;
    [seen, value, square].forEach((spectrum, power) => {
      for (let step = 0; step < row.length; step++) {
        signal[step] = Number.isNaN(row[step])
          ? 0
          : power === 0
            ? 1
            : power === 1
              ? row[step]
              : row[step] * row[step];
      }
      fft.realTransform(spectrum, signal);
    });
    [cells, used] = [cells + seen[0], used + 1];
    // Both sums are real and even, so one goes in the real parts and the other in the imaginary.
    for (let re = 0, im = 1; re <= size; re += 2, im += 2) {
      total[re] += 2 * (square[re] * seen[re] + square[im] * seen[im] - value[re] ** 2 - value[im] ** 2);
      total[im] += seen[re] ** 2 + seen[im] ** 2;
    }
  }
  for (let re = 2; re < size; re += 2) total.copyWithin(2 * size - re, re, re + 2);
  fft.inverseTransform(value, total);

  const pairs = Float64Array.from({ length: longestLag + 1 }, (_, lag) => Math.round(value[2 * lag + 1]));
  return {
    pairs,
    difference: pairs.map((count, lag) => (count > 0 ? Math.max(value[2 * lag], 0) / count : NaN)),
  };
}
