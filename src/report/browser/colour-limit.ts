import { type Grid, span } from "../../figures/grid";
import type { ReportEvent } from "../detect/data";
import type { Shown } from "./cells";
import type { Explorer } from "./explorer";

/** The share of sensors that may pass the end of the scale, so that one huge value does not pale the rest. */
const SATURATED = 0.1;

function peakOf(grid: Grid, sensor: number, from: number, to: number): number {
  let peak = 0;
  for (let step = from; step <= to; step += grid.stride ?? 1)
    peak = Math.max(peak, Math.abs(grid.get(sensor, step)) || 0);
  return peak;
}

/** Where the colours of S or the score stop: fitted to an event or to the whole record, never to one step. A map gives its measure's first row. */
export function colourLimit(
  { data, cells }: Explorer,
  layer: Shown,
  event?: ReportEvent,
  firstRow?: number,
): number {
  const { sensors = span(0, data.sensors - 1), start = 0, end = data.steps - 1 } = event ?? {};
  const grid = end - start < 4 * data.tiles[0].width ? cells.grid(layer) : cells.overview(layer);
  const rowOf = (sensor: number): number =>
    firstRow === undefined ? sensor : firstRow + (sensor % data.places);
  const peaks = sensors.map((sensor) => peakOf(grid, rowOf(sensor), start, end)).sort((a, b) => b - a);
  const limit = peaks[Math.floor(SATURATED * peaks.length)] || peaks[0] || 1;
  // Mere noise must not look alarming.
  return layer === "score" ? Math.max(limit, 2 * data.threshold) : limit;
}
