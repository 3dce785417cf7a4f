// How finely a sensor reads, and whether it can be negative. Both follow the unit, so nothing that uses them depends on it.
import { observedValues, outerQuantiles, quantileInPlace } from "./quantile";
import { sampleSensors } from "./sample";
import { sensorRow, type Series } from "./series";

/** More steps or sensors than these would not change the answers. */
const [ENOUGH_STEPS, ENOUGH_SENSORS] = [4096, 32];

/** A difference under this share of the values is rounding. */
const ROUNDING = 1e-9;

/** The quantile of some differences that is taken for their usual least. */
const LOW = 0.1;

/** Values that occur once are strays, where they are under this share of the readings. */
const STRAYS = 0.05;

/** With fewer moves, some may be those of an event. One spike makes two. */
const ENOUGH_MOVES = 20;

const [moves, repeated] = [0, 1].map(() => new Float64Array(ENOUGH_STEPS));

/** 0 for a sensor that is never negative, or else -Infinity. */
export function floorOf(row: Float64Array): number {
  for (let step = 0; step < row.length; step++) if (row[step] < 0) return -Infinity;
  return 0;
}

/** The lowest and the highest value, gaps aside. */
export function rangeOf(row: Float64Array): [number, number] {
  let lowest = Infinity;
  let highest = -Infinity;
  for (let step = 0; step < row.length; step++) {
    if (row[step] < lowest) lowest = row[step];
    if (row[step] > highest) highest = row[step];
  }
  return [lowest, highest];
}

/** The usual range of the values; for a sensor that is nearly always the same, its level, or else its largest value. */
export function sizeOf(row: Float64Array): number {
  const [low, high] = outerQuantiles(row, 0.1);
  return high - low || Math.abs(high) || Math.max(0, ...rangeOf(row).map(Math.abs).filter(Number.isFinite));
}

const tally = new Uint32Array(ENOUGH_STEPS);

/** Counts are sorted by tallying them, which is several times as fast. */
function sortInPlace(values: Float64Array): Float64Array {
  const [lowest, highest] = rangeOf(values);
  if (!(highest - lowest < tally.length)) return values.sort();
  tally.fill(0, 0, highest - lowest + 1);
  for (let at = 0; at < values.length; at++) {
    if (!Number.isInteger(values[at])) return values.sort();
    tally[values[at] - lowest]++;
  }
  for (let rise = 0, at = 0; at < values.length; rise++)
    for (const end = at + tally[rise]; at < end; at++) values[at] = lowest + rise;
  return values;
}

/** The step between neighbouring values: 1 for counts, and 7.3 for counts times 7.3. NaN for a constant. */
export function resolutionOf(row: Float64Array): number {
  let first = row.length;
  for (let seen = 0; first > 0 && seen < ENOUGH_STEPS; first--) seen += +!Number.isNaN(row[first - 1]);
  const sorted = sortInPlace(observedValues(row.subarray(first)));
  let count = 0;
  for (let at = 0, isLikeLast = 0; at < sorted.length; at++) {
    const isLikeNext = at + 1 < sorted.length ? +(sorted[at] === sorted[at + 1]) : 0;
    repeated[count] = sorted[at];
    count += isLikeLast | isLikeNext;
    isLikeLast = isLikeNext;
  }
  const hasStrays = count > (1 - STRAYS) * sorted.length && repeated[0] < repeated[count - 1];
  const values = hasStrays ? repeated.subarray(0, count) : sorted;
  let gaps = 0;
  for (let at = 1; at < values.length; at++) {
    moves[gaps] = values[at] - values[at - 1];
    gaps += +(moves[gaps] > ROUNDING * Math.abs(values[at]));
  }
  return quantileInPlace(moves, LOW, gaps);
}

/** That of the median sensor; 1 if all are constant. */
export function sharedResolution(series: Series): number {
  const sample = sampleSensors(series, ENOUGH_SENSORS);
  const sorted = observedValues(
    Float64Array.from(sample, (sensor) => resolutionOf(sensorRow(series, sensor))),
  ).sort();
  return sorted[(sorted.length - 1) >> 1] ?? 1;
}

/** A low quantile of the moves from one reading to the next, those of 0 left out. With a `lag`, less the move that much earlier. */
function usualMove(row: Float64Array, lag: number): number {
  let count = 0;
  let pairs = 0;
  for (let step = lag, last = NaN; step < row.length && count < ENOUGH_STEPS; step++) {
    const value = lag > 0 ? row[step] - row[step - lag] : row[step];
    if (Number.isNaN(value)) continue;
    const move = Math.abs(value - last);
    moves[count] = move;
    count += +(move > ROUNDING * (Math.abs(row[step]) + Math.abs(last)));
    last = value;
    pairs++;
  }
  if (pairs < Math.min(ENOUGH_MOVES, row.length / 2)) return Infinity;
  // Readings that seldom repeat are fine enough to show their noise.
  if (count > (1 - STRAYS) * pairs) return 0;
  const ofSpike = lag > 0 ? 4 : 2;
  const trust = Math.min(1, Math.max(0, count / ofSpike - 1) / (ENOUGH_MOVES / 2 - 1));
  // A sensor that mostly stands still has no small moves to show its noise by.
  const share = Math.max(LOW, (1 - count / pairs) / 2);
  return trust * quantileInPlace(moves.subarray(0, count), share) || 0;
}

/** The step in which the readings usually move, beyond their course over a period. It is 1 for small counts. */
export function usualStep(row: Float64Array, period = 1): number {
  const step = Math.min(usualMove(row, 0), usualMove(row, period));
  return step < Infinity ? step : 0;
}
