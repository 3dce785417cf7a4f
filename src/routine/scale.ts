// The scale on which a sensor's noise is about even: the root of a count, or the value itself.
import { countOfRoot, countRoot } from "../series/counts";
import { sensorRow, type Series } from "../series/series";

/** The noise of a noise-free sensor, as a share of its range. Smaller deviations are rounding, or a solver's error. */
const LEAST_NOISE = 1e-4;

/** On the root scale, where Poisson counts have 1. */
const LEAST_COUNT_NOISE = 0.3;

export interface NoiseFloor {
  /** The least noise of the sensor as a whole. */
  least: number;
  /** Whether the values are roots of counts, which are never known to better than one count. */
  counts: boolean;
}

/** Not to be written to: where the values are no counts, it is the series' own row. */
export function scaledRow(series: Series, sensor: number, counts: boolean): Float64Array {
  const row = sensorRow(series, sensor);
  if (!counts) return row;
  const roots = new Float64Array(row.length);
  for (let step = 0; step < row.length; step++) roots[step] = countRoot(row[step]);
  return roots;
}

export const unscaled = (value: number, counts: boolean): number => (counts ? countOfRoot(value) : value);

/** What a reading of 0 is on the scale. */
export const zeroOf = (counts: boolean): number => (counts ? countRoot(0) : 0);

export function floorOf(row: Float64Array, counts: boolean): NoiseFloor {
  let least = Infinity;
  let most = -Infinity;
  for (let step = 0; step < row.length; step++) {
    if (row[step] < least) least = row[step];
    if (row[step] > most) most = row[step];
  }
  return {
    least: most > least ? Math.max(LEAST_NOISE * (most - least), counts ? LEAST_COUNT_NOISE : 0) : 0,
    counts,
  };
}

export function difference(first: Float64Array, second: Float64Array): Float64Array {
  const result = new Float64Array(first.length);
  for (let step = 0; step < result.length; step++) result[step] = first[step] - second[step];
  return result;
}
