import { mapRows } from "../kernels/map-rows";
import { sensorRow, type Series } from "../series/series";

/** In finely sampled data, a slot's mean takes in those beside it, over this share of a period. */
const SLOT_REACH = 1 / 150;

/** Each cell's mean at its slot in the other periods. */
export function slotMeans(data: Series, period: number, threads: number): Float64Array {
  const { sensors, steps } = data;
  const means = new Float64Array(data.values.length);
  mapRows(
    {
      ...{ kernel: "slotMeans", args: [steps, period, Math.max(0.1, period * SLOT_REACH)], rows: sensors },
      ...{ lengths: { row: steps }, scratchLength: 4 * steps, flops: 200 * steps },
      write: (sensor, { row }) => row.set(sensorRow(data, sensor)),
      read: (sensor, { row }) => means.set(row, sensor * steps),
    },
    threads,
  );
  return means;
}
