// A low-rank fit smooths away what only one sensor does, such as a spike every day, or an opening.
import type { Baseline } from "../../routine/baseline";
import type { Survey } from "../../scores/survey";
import { spread } from "../../series/noise";
import { orZero } from "../../series/quantile";
import { countMissing, difference, sensorRow } from "../../series/series";

/** Overwrites a sensor's baseline from the fit where the one from its own data is clearly closer to that data. */
export function preferOwnRoutine(
  smoothed: Baseline,
  plain: Baseline,
  { scale, calendar, parameters }: Survey,
): void {
  const { "noise.loud": loud, "fit.ownReadings": leastReadings, "fit.ownLoss": mostLoss } = parameters;
  for (let sensor = 0; sensor < smoothed.sensors; sensor++) {
    const row = scale.row(sensor);
    const readings = row.length - countMissing({ sensors: 1, steps: row.length, values: row });
    const [fromFit, own] = [smoothed, plain].map((each) => sensorRow(each, sensor));
    const unit = Math.max(spread(row, own), scale.leastNoise[sensor]);
    const lossOf = (usual: Float64Array): number =>
      difference(row, usual, unit).reduce((loss, miss) => loss + Math.min(Math.abs(orZero(miss)), loud), 0);
    if (readings < leastReadings * calendar.period || !(lossOf(own) < mostLoss * lossOf(fromFit))) continue;
    fromFit.set(own);
    smoothed.shifts = [
      ...smoothed.shifts.filter((shift) => shift.sensor !== sensor),
      ...plain.shifts.filter((shift) => shift.sensor === sensor),
    ];
  }
}
