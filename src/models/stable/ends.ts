// With no period, the fit is a smoother, and a smoother lags behind a trend at the two ends of the series.
import { median } from "../../series/averages";
import { sensorRow, type Series } from "../../series/series";

/** The line must miss the data by no more than this share of what L does. */
const BETTER = 0.5;

/** More steps than this at an end are left as they are. */
const LONGEST_END = 48;

/** Theil and Sen's line through the observed cells, which outliers do not tilt. */
function robustLine(row: Float64Array): Float64Array {
  const seen = [...row.keys()].filter((step) => !Number.isNaN(row[step]));
  const slope = median(
    seen.flatMap((step, index) =>
      seen.slice(0, index).map((other) => (row[step] - row[other]) / (step - other)),
    ),
  );
  const level = median(seen.map((step) => row[step] - slope * step));
  return row.map((_, step) => level + slope * step);
}

/** At either end of each sensor, L becomes a straight line where that fits the data clearly better. */
export function straightenEnds(data: Series, lowRank: Float64Array, tau: number, counts: boolean[]): void {
  const length = Math.min(2 * tau, LONGEST_END, data.steps >> 1);
  for (let sensor = 0; sensor < data.sensors && length >= 6; sensor++) {
    for (const start of [0, data.steps - length]) {
      const [row, fitted] = [data, { ...data, values: lowRank }].map((each) =>
        sensorRow(each, sensor).subarray(start, start + length),
      );
      const missOf = (guess: Float64Array): number =>
        row.reduce((sum, value, step) => sum + (Math.abs(value - guess[step]) || 0), 0);
      const line = robustLine(row).map((value) => (counts[sensor] ? Math.max(value, 0) : value));
      if (!Number.isNaN(line[0]) && missOf(line) < BETTER * missOf(fitted)) fitted.set(line);
    }
  }
}
