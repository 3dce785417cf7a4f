// How much the sensors differ from themselves at each lag, gaps left out.
import FFT from "fft.js";
import { sampleSensors } from "./sample";
import { sensorRow, type Series } from "./series";
import { clamp, observedValues, orZero, quantileInPlace } from "./quantile";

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
    const square = orZero(row[step]) ** 2;
    total += square;
    within += square - (step < length ? 0 : orZero(row[step - length]) ** 2);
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
  const rest = new Float64Array(row.length);
  let count = 0, steps = 0, squares = 0, total = 0, product = 0; // prettier-ignore
  // Steps count from the middle, which keeps their sums small.
  for (let step = 0, at = -row.length / 2; step < row.length; step++, at++) {
    const value = (rest[step] = clamp((row[step] - low) / (high - low) - 0.5, 0.75));
    if (Number.isNaN(value)) continue;
    count++;
    steps += at;
    squares += at * at;
    total += value;
    product += at * value;
  }
  const slope = (product - (steps * total) / count) / (squares - (steps * steps) / count);
  const level = (total - slope * steps) / count;
  let variance = 0;
  for (let step = 0, at = -row.length / 2; step < row.length; step++, at++)
    variance += orZero((rest[step] -= level + slope * at)) ** 2 / count;
  const spread = Math.sqrt(variance);
  if (!(spread > 1e-9) || isOneFeature(rest)) return undefined;
  for (let step = 0; step < row.length; step++) rest[step] /= spread;
  return rest;
}

export function lagProfile(series: Series, longestLag: number): LagProfile {
  const size = 2 ** Math.ceil(Math.log2(series.steps + longestLag + 1));
  const fft = new FFT(size);
  const signals = [0, 1, 2].map(() => new Float64Array(size));
  const [value, square, seen, total] = Array.from({ length: 4 }, () => new Float64Array(2 * size));
  let cells = 0;
  let used = 0;

  for (const sensor of sampleSensors(series)) {
    if (cells >= ENOUGH_CELLS && used >= ENOUGH_SENSORS) break;
    const row = standardize(sensorRow(series, sensor));
    if (!row) continue;
    for (let step = 0; step < row.length; step++) {
      signals[0][step] = +(row[step] === row[step]);
      signals[1][step] = orZero(row[step]);
      signals[2][step] = signals[1][step] ** 2;
    }
    [seen, value, square].forEach((spectrum, power) => {
      // Rows with no gaps share the first.
      if (power > 0 || spectrum[0] !== row.length || row.includes(NaN))
        fft.realTransform(spectrum, signals[power]);
    });
    [cells, used] = [cells + seen[0], used + 1];
    // Both sums are real and even, so one goes in the real parts and the other in the imaginary.
    for (let re = 0, im = 1; re <= size; re += 2, im += 2) {
      total[re] += 2 * (square[re] * seen[re] + square[im] * seen[im] - value[re] ** 2 - value[im] ** 2);
      total[im] += seen[re] ** 2 + seen[im] ** 2;
    }
  }
  for (let at = 2; at < size; at++) total[2 * size - at + 2 * (at % 2)] = total[at];
  fft.inverseTransform(value, total);

  const pairs = Float64Array.from({ length: longestLag + 1 }, (_, lag) => Math.round(value[2 * lag + 1]));
  return {
    pairs,
    difference: pairs.map((count, lag) => (count > 0 ? Math.max(value[2 * lag], 0) / count : NaN)),
  };
}
