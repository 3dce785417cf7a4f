// Low rank across sensors says little when there are few. Then each sensor is cut into stretches, which act as sensors.
import { lagProfile } from "../../analysis/lag-profile";
import { openOperator } from "../../tensor/operator";
import type { Series } from "../../tensor/series";
import type { Resources, Thresholder } from "../../tensor/thresholder";

const FEW_SENSORS = 8;

/** Stretches of all sensors together. */
const MOST_ROWS = 48;

/** Of one sensor. Fewer could not outvote an anomaly. */
const LEAST_STRETCHES = 4;

/** Cycles of this many windows are tried, which covers a week of five, six or seven days. */
const CYCLES = [4, 5, 6, 7, 8];

/** In windows, for a series too short for any of those. */
const SHORT_CYCLE = 2;

/** In steps: a whole number of the cycle at which the data repeats best, or else the whole series. */
export function chooseStretch(series: Series, tau: number): number {
  const { sensors, steps } = series;
  const most = Math.floor(MOST_ROWS / sensors);
  const cycles = CYCLES.map((windows) => windows * tau).filter((cycle) => LEAST_STRETCHES * cycle <= steps);
  if (sensors > FEW_SENSORS || (LEAST_STRETCHES - 1) * SHORT_CYCLE * tau >= steps) return steps;
  if (cycles.length === 0) return SHORT_CYCLE * tau;
  const { difference } = lagProfile(series, cycles[cycles.length - 1]);
  const cycle = cycles.reduce((best, tried) => (difference[tried] < difference[best] ? tried : best));
  return cycle * Math.ceil(steps / cycle / most);
}

/** An operator that takes whole sensors, and thresholds their stretches. */
export async function openOnStretches(
  { sensors, steps }: Series,
  stretch: number,
  tau: number,
  resources: Resources,
): Promise<Thresholder> {
  const stretches = Math.ceil(steps / stretch);
  const operator = await openOperator(
    { sensors: sensors * stretches, steps: stretch, tau },
    resources,
    "limit",
  );
  if (stretches * stretch === steps) return operator;

  // The last stretch starts early, so as to end with the series. Padding it would bend the fit at the very end.
  const starts = Array.from(
    { length: sensors * stretches },
    (_, row) => Math.floor(row / stretches) * steps + Math.min((row % stretches) * stretch, steps - stretch),
  );
  const rows = new Float64Array(starts.length * stretch);
  return {
    shape: operator.shape,
    async threshold(matrix, threshold, result, gain) {
      starts.forEach((start, row) => rows.set(matrix.subarray(start, start + stretch), row * stretch));
      const kept = await operator.threshold(rows, threshold, rows, gain);
      for (let row = starts.length - 1; row >= 0; row--)
        result.set(rows.subarray(row * stretch, (row + 1) * stretch), starts[row]);
      return kept;
    },
    close: () => operator.close(),
  };
}
