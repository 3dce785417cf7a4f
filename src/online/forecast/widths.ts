// What sets an interval far ahead: how far a sensor's level wanders, and a ceiling that it sits at.
import { spread } from "../../series/noise";
import { rangeOf } from "../../series/resolution";

/** A largest value is a ceiling if this share of the values, and at least so many, are at it. */
const [CEILING_SHARE, LEAST_AT_CEILING] = [0.01, 3];

/** Infinity where there is none. A constant may yet change either way. */
export function ceilingOf(values: Float64Array): number {
  const [, most] = rangeOf(values);
  let [at, count] = [0, 0];
  for (let step = 0; step < values.length; step++) {
    if (values[step] === most) at++;
    if (!Number.isNaN(values[step])) count++;
  }
  return at >= Math.max(LEAST_AT_CEILING, CEILING_SHARE * count) && at < count ? most : Infinity;
}

/** In standard deviations: half the width of a normal interval, by Tukey's lambda, which is within 1% up to 99.9%. */
export function normalWidth(level: number): number {
  return 4.91 * (((1 + level) / 2) ** 0.14 - ((1 - level) / 2) ** 0.14);
}

/** The distance to a bound, with an independent error added. */
export const widen = (distance: number, error: number): number =>
  Math.sqrt(distance * distance + error * error);

/** The wander is measured over at most so many weeks, and this share of those remembered. */
const [MOST_WEEKS, MOST_SHARE] = [8, 1 / 3];

/** Distant readings of a steady sensor may differ by this many times as much as near ones, in squares. */
const CHANCE = 1.15;

/**
 * The variance that a sensor's level gains with each step. Readings that are some weeks apart differ by more than
 * those a week apart, by so much for each step between. A `week` is in steps.
 */
export function wanderOf(row: Float64Array, week: number): number {
  const furthest = Math.min(MOST_WEEKS, Math.floor((MOST_SHARE * row.length) / week));
  if (furthest < 2) return 0;
  const squareAt = (weeks: number): number => spread(row.subarray(weeks * week), row) ** 2;
  // Few such distances fit into the row, so one may be small by chance.
  const gains = [furthest, Math.max(2, furthest >> 1)].map(
    (weeks) => (squareAt(weeks) - CHANCE * squareAt(1)) / (weeks - 1),
  );
  return Math.max(0, gains[0] + gains[1]) / 2 / week;
}
