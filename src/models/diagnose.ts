// What a reader of the list should know of a fit: that it has collapsed, or that the noise has heavy tails.
import type { Diagnostics } from "../routine/diagnostics";
import { whiteNoise } from "../scores/common";
import type { Scores } from "../scores/score";
import type { Survey } from "../scores/survey";
import { spread } from "../series/noise";
import { quantile } from "../series/quantile";
import { sampleSensors } from "../series/sample";
import { sensorRow, type Series } from "../series/series";
import type { Parts } from "./model";

/** More sensors would not change what is said. */
const ENOUGH_SENSORS = 64;

/** L has collapsed if it leaves this share of the data's variation, and that is this many times its white noise. */
const [MOST_LEFT, LEAST_STRUCTURE] = [0.7, 3];

/** Normal noise passes this level in 6 of 100,000 cells. Tails are heavy if lone cells pass it this often, and so many. */
const [FAR, HEAVY_SHARE, LEAST_OUTLIERS] = [4, 1e-3, 5];

function hasCollapsed(row: Float64Array, lowRank: Float64Array, period: number): boolean {
  const variation = spread(row, new Float64Array(row.length).fill(quantile(row, 0.5)));
  return spread(row, lowRank) > Math.max(MOST_LEFT * variation, LEAST_STRUCTURE * whiteNoise(row, period));
}

/** The observed cells, and those that are far out while their neighbours in time are not. */
function countOutliers(residual: Series, sample: number[]): Record<"cells" | "outliers", number> {
  let [cells, outliers] = [0, 0];
  for (const sensor of sample) {
    const row = sensorRow(residual, sensor);
    for (let step = 1; step < row.length - 1; step++) {
      const size = Math.abs(row[step]);
      cells += +(size === size);
      if (size > FAR && !(Math.max(Math.abs(row[step - 1]), Math.abs(row[step + 1])) > FAR / 2)) outliers++;
    }
  }
  return { cells, outliers };
}

export function diagnose(
  name: string,
  hasGamma: boolean,
  parts: Parts,
  scores: Scores,
  { scale, calendar }: Survey,
  diagnostics: Diagnostics,
): void {
  if (parts.score) return;
  const { data } = scale;
  const sample = sampleSensors(data, ENOUGH_SENSORS);
  const fit = { ...data, values: parts.lowRank };
  const isCollapsed = (sensor: number): boolean =>
    hasCollapsed(sensorRow(data, sensor), sensorRow(fit, sensor), calendar.period);
  if (!parts.scores && sample.filter(isCollapsed).length > sample.length / 2) {
    diagnostics.warn(
      `the fit of ${name} has collapsed: L explains next to none of the data's pattern, so its scores and events mean little` +
        (hasGamma ? "; raise `gamma`" : ""),
    );
    return;
  }
  const { cells, outliers } = countOutliers(scores.residual, sample);
  if (outliers < Math.max(LEAST_OUTLIERS, HEAVY_SHARE * cells)) return;
  diagnostics.note(
    `The noise has heavy tails: ${Number(((100 * outliers) / cells).toPrecision(2))}% of the readings are lone outliers. ` +
      "The largest are listed as events; a higher `threshold` lists fewer.",
  );
}
