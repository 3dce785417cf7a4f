// A low-rank fit smooths away what only one sensor does, such as a spike every day, or an opening.
import type { Departures } from "../../scores/departures";
import type { Survey } from "../../scores/survey";
import { orZero } from "../../series/quantile";
import { countMissing, difference, sensorRow, type Series } from "../../series/series";

/** With fewer readings at a slot, a sensor's own routine is close to them by repeating them. */
const LEAST_READINGS = 8;

/** A smaller gain may be chance, and the fit was the better over all sensors. */
const MOST_LOSS = 0.9;

/** Overwrites a sensor's routine from the fit where the one from its own data is clearly closer to that data. */
export function preferOwnRoutine(
  smoothed: Series,
  { routine, units }: Departures,
  { scale, day, parameters }: Survey,
): void {
  for (let sensor = 0; sensor < smoothed.sensors; sensor++) {
    const [row, loud] = [scale.row(sensor), parameters["noise.loud"]];
    const readings = row.length - countMissing({ sensors: 1, steps: row.length, values: row });
    const [fromFit, own] = [smoothed, routine].map((each) => sensorRow(each, sensor));
    const lossOf = (usual: Float64Array): number =>
      difference(row, usual, units[sensor]).reduce(
        (loss, miss) => loss + Math.min(Math.abs(orZero(miss)), loud),
        0,
      );
    if (readings >= LEAST_READINGS * day && lossOf(own) < MOST_LOSS * lossOf(fromFit)) fromFit.set(own);
  }
}
