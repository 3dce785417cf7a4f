// Counts that are mostly 0 hardly resemble themselves a day later, yet their mean by slot shows the day plainly.
import { sensorRow, type Series } from "../series/series";

/** The search reads at most so many steps and cells, and tries periods up to the third. */
const [MOST_STEPS, MOST_CELLS, LONGEST] = [20_000, 60_000, 1440];

/** In standard errors. Hundreds of periods are tried, so chance alone reaches 4. */
const SIGNIFICANCE = 7;

/** The latest steps of some of the sensors, each with mean 0 and variance 1. */
function standardRows(series: Series): Float64Array[] {
  const steps = Math.min(series.steps, MOST_STEPS);
  const count = Math.min(series.sensors, Math.ceil(MOST_CELLS / steps));
  return Array.from({ length: count }, (_, index) => {
    const row = sensorRow(series, Math.floor((index * series.sensors) / count)).subarray(-steps);
    const seen = row.filter((value) => !Number.isNaN(value));
    const mean = seen.reduce((total, value) => total + value, 0) / seen.length;
    const deviation = Math.sqrt(seen.reduce((total, value) => total + (value - mean) ** 2, 0) / steps);
    return row.map((value) => (value - mean) / deviation || 0);
  }).filter((row) => row.some((value) => value !== 0));
}

/** The period whose slots differ most, by an analysis of variance; undefined where none stands out. */
export function faintPeriod(series: Series): number | undefined {
  const rows = standardRows(series);
  const longest = Math.min(LONGEST, Math.floor((rows[0]?.length ?? 0) / 5));
  // By period: the sum of squares between its slots, less what chance gives.
  const excess = new Float64Array(longest + 1).map((_, period) => {
    if (period < 2) return 0;
    const sums = new Float64Array(period);
    return rows.reduce((total, row) => {
      sums.fill(0);
      for (let step = 0, slot = 0; step < row.length; step++, slot = slot + 1 === period ? 0 : slot + 1)
        sums[slot] += row[step];
      return (
        total + sums.reduce((squares, sum) => squares + sum * sum, 0) / (row.length / period) - (period - 1)
      );
    }, 0);
  });
  const errors = (gain: number, slots: number): number => gain / Math.sqrt(2 * slots * rows.length);
  const strengths = excess.map((gain, period) => errors(gain, period - 1) || 0);
  const best = strengths.indexOf(Math.max(...strengths));
  // A slow drift makes every long period look good, and not one alone.
  const beside = Math.max(
    ...[0.8, 1.2].map((factor) => strengths[Math.round(best * factor + factor - 1)] ?? 0),
  );
  if (!(strengths[best] > SIGNIFICANCE && (best < 4 || strengths[best] > 3 * beside))) return undefined;
  // Two peaks in a day can make half of it look best.
  const whole = [2, 3].find(
    (times) => errors(excess[times * best] - excess[best], (times - 1) * best) > SIGNIFICANCE,
  );
  return best * (whole ?? 1);
}
