// Trouble that spreads may be faint at each sensor, and plain in the mean over a stretch of the network.
import { type Link, nearestSensors } from "../series/network";
import { spread } from "../series/noise";
import { clamp } from "../series/quantile";
import { fingerprints } from "../series/sample";
import { sensorRow, type Series } from "../series/series";
import { clipped } from "./departures";
import { spreadsOf, highestLevels, once, type Scanning } from "./scan";

/** Fewer sensors than this are no neighbourhood. */
export const LEAST_NEIGHBOURHOOD = 3;

function groupsOf(data: Series, links: readonly Link[], most: number): number[][] {
  const nearest = nearestSensors(links, most, fingerprints(data));
  return Array.from({ length: data.sensors }, (_, centre) => nearest(centre)).flatMap((near) =>
    [...new Set([Math.min(near.length, Math.ceil(most / 2)), near.length])]
      .filter((size) => size >= LEAST_NEIGHBOURHOOD)
      .map((size) => near.slice(0, size)),
  );
}

/**
 * By cell: the highest level of any neighbourhood that holds the sensor, as far as the sensor itself takes part.
 * `residuals` are in noise levels. They are clipped, so that one sensor cannot carry its neighbours.
 */
export function neighbourhoodLevels(
  residuals: Series,
  links: readonly Link[],
  widths: readonly number[],
  scanning: Scanning & { scale: { data: Series } },
): Series {
  const { sensors, steps } = residuals;
  const { "noise.calm": limit, "links.sensors": most, "links.part": fullPart } = scanning.parameters;
  const calm = { sensors, steps, values: clipped(residuals.values, limit) };
  const [best, part] = [0, 1].map(() => ({ sensors, steps, values: new Float64Array(sensors * steps) }));
  highestLevels(
    {
      name: "members",
      rows: sensors,
      steps,
      write: (sensor, { values }) => values.set(sensorRow(calm, sensor)),
      read(sensor, levels) {
        const shares = sensorRow(part, sensor);
        for (let step = 0; step < steps; step++) shares[step] = clamp(levels[step] / fullPart, 1);
      },
    },
    [3],
    scanning,
  );

  const groups = once(scanning, "neighbourhoods", () => groupsOf(scanning.scale.data, links, most));
  const units = spreadsOf(scanning, "their noise", groups.length);
  const total = new Float64Array(steps);
  const write = (group: number, { values }: { values: Float64Array }): void => {
    total.fill(0);
    for (const member of groups[group])
      for (let step = 0, cell = member * steps; step < steps; step++) total[step] += calm.values[cell++];
    const unit = (units[group] ||= Math.max(spread(total), Math.sqrt(groups[group].length)));
    for (let step = 0; step < steps; step++) values[step] = total[step] / unit;
  };
  const read = (group: number, highest: Float64Array): void => {
    for (const member of groups[group]) {
      for (let step = 0, cell = member * steps; step < steps; step++, cell++) {
        const level = highest[step] * part.values[cell];
        if (level > Math.abs(best.values[cell])) best.values[cell] = Math.sign(highest[step]) * level;
      }
    }
  };
  highestLevels({ name: "neighbourhoods", rows: groups.length, steps, write, read }, widths, scanning);
  return best;
}
