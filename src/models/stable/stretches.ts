// Low rank across sensors says little when there are few. Then each sensor is cut into stretches, which act as sensors.
import { lagProfile } from "../../series/lag-profile";
import { openOperator } from "../../tensor/operator";
import { countMissing, type Series } from "../../series/series";
import type { Resources, Thresholder } from "../../tensor/thresholder";

const FEW_SENSORS = 2;

/** Nothing ties a stretch to the others of its sensor, so one with more gaps than this could not be filled. */
const MOST_MISSING = 0.2;

/** Stretches of all sensors together. */
const MOST_ROWS = 48;

/** Of one sensor. Fewer could not outvote an anomaly. */
const LEAST_STRETCHES = 4;

/** Cycles of this many windows are tried, which covers a week of five, six or seven days. */
const CYCLES = [4, 5, 6, 7, 8];

/** In windows, for a series too short for any of those. */
const SHORT_CYCLE = 2;

/** In steps: a whole number of the cycle at which the data repeats best. */
function cycleStretch(series: Series, tau: number): number {
  const cycles = CYCLES.map((windows) => windows * tau).filter(
    (cycle) => LEAST_STRETCHES * cycle <= series.steps,
  );
  if (cycles.length === 0) return SHORT_CYCLE * tau;
  const { difference } = lagProfile(series, cycles[cycles.length - 1]);
  const cycle = cycles.reduce((best, tried) => (difference[tried] < difference[best] ? tried : best));
  return cycle * Math.ceil(series.steps / cycle / Math.floor(MOST_ROWS / series.sensors));
}

/** The first cell of each stretch. A sensor's last starts early, to end with it: padding would bend the fit there. */
function startsOf({ sensors, steps }: Series, stretch: number): number[] {
  const stretches = Math.ceil(steps / stretch);
  return Array.from(
    { length: sensors * stretches },
    (_, row) => Math.floor(row / stretches) * steps + Math.min((row % stretches) * stretch, steps - stretch),
  );
}

/** In steps; the whole series where it is not to be cut. */
export function chooseStretch(series: Series, tau: number): number {
  const { sensors, steps, values } = series;
  if (sensors > FEW_SENSORS || (LEAST_STRETCHES - 1) * SHORT_CYCLE * tau >= steps) return steps;
  const stretch = cycleStretch(series, tau);
  const missingFrom = (start: number): number =>
    countMissing({ sensors: 1, steps: stretch, values: values.subarray(start, start + stretch) });
  return startsOf(series, stretch).every((start) => missingFrom(start) <= MOST_MISSING * stretch)
    ? stretch
    : steps;
}

/** An operator that takes whole sensors, and thresholds their stretches. */
export async function openOnStretches(
  series: Series,
  stretch: number,
  tau: number,
  resources: Resources,
): Promise<Thresholder> {
  const starts = startsOf(series, stretch);
  const operator = await openOperator({ sensors: starts.length, steps: stretch, tau }, resources, "limit");
  if (series.steps % stretch === 0) return operator;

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
