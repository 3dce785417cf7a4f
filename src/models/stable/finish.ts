// From the solver's fit to L and S.
import type { Departures } from "../../routine/departures";
import { quantile } from "../../series/quantile";
import type { Series } from "../../series/series";
import { withoutRuns } from "./events-aside";
import type { StableSolver } from "./solver";
import type { Standardized } from "./standardize";

/** A residual of this many noise levels is an anomaly. */
const ANOMALY = 3.5;

export const rounded = (value: number): number => Number(value.toPrecision(2));

export function describeNoise({ sizes, leastNoise, rooted }: Standardized, levels: Float64Array): string {
  if (levels.every((level, sensor) => level <= leastNoise[sensor]))
    return "The data has no noise that can be measured.";
  const noise = levels.map((level, sensor) => level * sizes[sensor]);
  const [least, typical, most] = [0, 0.5, 1].map((share) => rounded(quantile(noise, share)));
  const range = least < most ? ` at the median sensor, from ${least} to ${most} over all` : "";
  return `The noise is ${typical}${rooted ? " times that of Poisson counts" : ""}${range}.`;
}

/** S holds every cell that was set aside before the fit, and any other that is far from it. */
export function sparsePart(
  series: Series,
  lowRank: Float64Array,
  data: Standardized,
  { fit, noiseLevels }: StableSolver,
  departures?: Departures,
): Float64Array {
  const { steps, values } = series;
  const sparse = new Float64Array(values.length);
  const kept = departures ? withoutRuns(departures).values : values;
  noiseLevels.forEach((level, sensor) => {
    for (let step = 0, cell = sensor * steps; step < steps; step++, cell++) {
      const limit = ANOMALY * level;
      if (kept[cell] !== values[cell] || Math.abs(data.series.values[cell] - fit[cell]) > limit)
        sparse[cell] = values[cell] - lowRank[cell];
    }
  });
  return sparse;
}
