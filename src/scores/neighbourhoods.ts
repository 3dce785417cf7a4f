// Trouble that spreads may be faint at each sensor, and plain in the mean over a stretch of the network.
import { type Link, nearestSensors } from "../series/network";
import { spread } from "../series/noise";
import { sensorRow, type Series } from "../series/series";
import { clipped } from "./departures";
import type { Parameters } from "./parameters";
import { windowLevels } from "./scan";

/** Fewer sensors than this are no neighbourhood. */
export const LEAST_NEIGHBOURHOOD = 3;

/** A sensor takes full part from this level of its own three steps. */
const FULL_PART = 2;

/**
 * By cell: the highest level of any neighbourhood that holds the sensor, as far as the sensor itself takes part.
 * `residuals` are in noise levels. They are clipped, so that one sensor cannot carry its neighbours.
 */
export function neighbourhoodLevels(
  residuals: Series,
  links: readonly Link[],
  widths: readonly number[],
  parameters: Parameters,
): Series {
  const { sensors, steps } = residuals;
  const calm = { sensors, steps, values: clipped(residuals.values, parameters["noise.calm"]) };
  const best = { sensors, steps, values: new Float64Array(sensors * steps) };
  const part = { sensors, steps, values: new Float64Array(sensors * steps) };
  for (let sensor = 0; sensor < sensors; sensor++) {
    const [levels] = windowLevels(sensorRow(calm, sensor), [3], parameters);
    sensorRow(part, sensor).set(
      clipped(
        levels.map((level) => level / FULL_PART),
        1,
      ),
    );
  }
  const nearest = nearestSensors(links, parameters["links.sensors"]);
  for (let centre = 0; centre < sensors; centre++) {
    const near = nearest(centre);
    for (const size of new Set([
      Math.min(near.length, Math.ceil(parameters["links.sensors"] / 2)),
      near.length,
    ])) {
      if (size < LEAST_NEIGHBOURHOOD) continue;
      const members = near.slice(0, size);
      const total = new Float64Array(steps);
      for (const member of members) {
        const row = sensorRow(calm, member);
        for (let step = 0; step < steps; step++) total[step] += row[step];
      }
      const unit = Math.max(spread(total), Math.sqrt(size));
      for (let step = 0; step < steps; step++) total[step] /= unit;
      const highest = new Float64Array(steps);
      for (const levels of windowLevels(total, widths, parameters))
        for (let step = 0; step < steps; step++)
          if (Math.abs(levels[step]) > Math.abs(highest[step])) highest[step] = levels[step];
      for (const member of members) {
        const [own, shares] = [sensorRow(best, member), sensorRow(part, member)];
        for (let step = 0; step < steps; step++) {
          const level = highest[step] * shares[step];
          if (level > Math.abs(own[step])) own[step] = Math.sign(highest[step]) * level;
        }
      }
    }
  }
  return best;
}
