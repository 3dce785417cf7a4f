// A sharp feature, such as a shift change, is spread thinly over all Fourier slices, so the fit takes it for an anomaly.
// It shows as a residual that returns every period, and is put back.
import { NORMAL_MEDIAN, quantile, quantileInPlace } from "../../series/quantile";
import { sensorRow, type Series } from "../../series/series";

/** A slot's median residual must be this many standard errors from 0. */
const SIGNIFICANCE = 6;

/** The standard error of a median, over that of a mean. */
const MEDIAN_ERROR = 1.25;

/** So many of a slot's cells, and this share of them, must lie near its median. Outliers do not agree that well by chance. */
const [LEAST_AGREEING, AGREEING_SHARE] = [5, 0.75];

/** Near is within this many deviations, or this share of the median. */
const [NEAR_DEVIATIONS, NEAR_SHARE] = [3, 0.25];

/** By slot: the residual that recurs there, or 0. `residuals` has NaN in gaps. */
function recurringResiduals(residuals: Float64Array, tau: number, leastNoise: number): Float64Array {
  const ordered = new Float64Array(residuals.length);
  const distances = new Float64Array(residuals.length);
  let [placed, measured] = [0, 0];
  const slots = Array.from({ length: tau }, (_, slot) => {
    const first = placed;
    for (let step = slot; step < residuals.length; step += tau)
      if (!Number.isNaN(residuals[step])) ordered[placed++] = residuals[step];
    const cells = ordered.subarray(first, placed);
    const median = cells.length < LEAST_AGREEING ? NaN : quantileInPlace(cells, 0.5);
    for (let index = 0; index < cells.length && !Number.isNaN(median); index++)
      if (cells[index] !== median) distances[measured++] = Math.abs(cells[index] - median);
    return { cells, median };
  });
  const deviation = Math.max(
    leastNoise,
    quantileInPlace(distances.subarray(0, measured), 0.5) / NORMAL_MEDIAN || 0,
  );
  return Float64Array.from(slots, ({ cells, median }) => {
    if (!(Math.abs(median) * Math.sqrt(cells.length) > SIGNIFICANCE * MEDIAN_ERROR * deviation)) return 0;
    const near = Math.max(NEAR_DEVIATIONS * deviation, NEAR_SHARE * Math.abs(median));
    const agreeing = cells.filter((residual) => Math.abs(residual - median) <= near).length;
    return agreeing >= Math.max(LEAST_AGREEING, AGREEING_SHARE * cells.length) ? median : 0;
  });
}

/** Adds what recurs to `fit`, and lowers each noise level by as much as that lowers its sensor's residuals. */
export function restoreRecurring(
  data: Series,
  fit: Float64Array,
  levels: Float64Array,
  leastNoise: Float64Array,
  tau: number,
): void {
  const residuals = new Float64Array(data.steps);
  const typicalResidual = (): number => quantile(residuals.map(Math.abs), 0.5);
  for (let sensor = 0; sensor < data.sensors; sensor++) {
    const [row, fitted] = [sensorRow(data, sensor), sensorRow({ ...data, values: fit }, sensor)];
    for (let step = 0; step < row.length; step++) residuals[step] = row[step] - fitted[step];
    const recurring = recurringResiduals(residuals, tau, leastNoise[sensor]);
    if (!recurring.some(Boolean)) continue;
    const before = typicalResidual();
    for (let step = 0; step < row.length; step++) {
      fitted[step] += recurring[step % tau];
      residuals[step] -= recurring[step % tau];
    }
    if (before > 0)
      levels[sensor] = Math.max(leastNoise[sensor], levels[sensor] * Math.min(1, typicalResidual() / before));
  }
}
