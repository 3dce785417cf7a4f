import { NORMAL_MEDIAN, quantileInPlace } from "../series/quantile";

/** With fewer differences than this, the data does not show its noise. */
const LEAST_SAMPLES = 20;

/** A longer row is sampled at a stride. */
const ENOUGH_SAMPLES = 256;

/** The robust deviation of x(t) - x(t + first) - x(t + second) + x(t + first + second), or of the first two terms. */
function deviationOfDifferences(row: Float64Array, first: number, second?: number): number {
  const starts = row.length - first - (second ?? 0);
  const stride = Math.max(1, starts / ENOUGH_SAMPLES);
  const sizes = new Float64Array(ENOUGH_SAMPLES + 1);
  let count = 0;
  for (let place = 0; place < starts; place += stride) {
    const step = Math.floor(place);
    const later = second === undefined ? 0 : row[step + second] - row[step + first + second];
    const size = Math.abs(row[step] - row[step + first] - later);
    if (!Number.isNaN(size)) sizes[count++] = size;
  }
  return count < LEAST_SAMPLES ? Infinity : quantileInPlace(sizes.subarray(0, count), 0.5) / NORMAL_MEDIAN;
}

/** The white noise in a row, from the differences that cancel most of its signal; 0 where too few are observed. */
export function roughness(row: Float64Array, period?: number): number {
  const estimates = [deviationOfDifferences(row, 1, 1) / Math.sqrt(6)];
  if (period !== undefined && period > 1)
    estimates.push(
      deviationOfDifferences(row, period) / Math.SQRT2,
      deviationOfDifferences(row, 1, period) / 2,
    );
  const least = Math.min(...estimates);
  return least < Infinity ? least : 0;
}
