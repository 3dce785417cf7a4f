// The sensors whose residuals go with each one's own.
import type { Series } from "../../../series/series";

/** A sensor listens to this many others, out of those within so many rows, compared on so many steps. */
export const PARTNERS = 8;
const [FURTHEST_ROW, ENOUGH_STEPS] = [150, 1000];

export interface Partner {
  other: number;
  /** The correlation of their residuals, at the steps that both have. */
  likeness: number;
}

/** As a share of a row's squares: with less in common than this, a correlation is shrunk by over half. */
const LEAST_COMMON = 0.05;

/** Of two rows of unit length, with 0 in their gaps. */
function correlation(first: Float64Array, second: Float64Array): number {
  let product = 0;
  let firstSquares = LEAST_COMMON;
  let secondSquares = LEAST_COMMON;
  for (let index = 0; index < first.length; index++) {
    const own = first[index];
    const theirs = second[index];
    product += own * theirs;
    firstSquares += own * own * Number(theirs !== 0);
    secondSquares += theirs * theirs * Number(own !== 0);
  }
  return product / Math.sqrt(firstSquares * secondSquares);
}

/** By sensor: the others whose residuals go with its own, the closest first. */
export function findPartners(residuals: Series): Partner[][] {
  const { sensors, steps, values } = residuals;
  const sampled = Math.min(steps, ENOUGH_STEPS);
  const rows = Array.from({ length: sensors }, (_, sensor) => {
    const row = new Float64Array(sampled).map(
      (_, index) => values[sensor * steps + Math.floor((index * steps) / sampled)] || 0,
    );
    const length = Math.hypot(...row) || 1;
    return row.map((value) => value / length);
  });
  const candidates = rows.map((): Partner[] => []);
  rows.forEach((row, sensor) => {
    for (let other = Math.max(0, sensor - FURTHEST_ROW); other < sensor; other++) {
      const likeness = correlation(row, rows[other]);
      candidates[sensor].push({ other, likeness });
      candidates[other].push({ other: sensor, likeness });
    }
  });
  return candidates.map((list) =>
    list.sort((first, second) => second.likeness - first.likeness).slice(0, PARTNERS),
  );
}
