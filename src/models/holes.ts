import { sensorRow, type Series } from "../series/series";
import { straightLine } from "../series/straight-line";

/** A fit with straight lines across the cells that it says nothing of, such as a slot that was never observed. */
export function withoutHoles(fit: Series): Float64Array {
  const values = new Float64Array(fit.values.length);
  for (let sensor = 0; sensor < fit.sensors; sensor++)
    values.set(straightLine(sensorRow(fit, sensor)), sensor * fit.steps);
  return values;
}
