// Real noise grows with the level and the slope, and differs by time of day. kernels/assembly/method/usual.ts measures how.
import { mapRows } from "../kernels/map-rows";
import type { Calendar } from "../routine/calendar";
import { sensorRow, type Series } from "../series/series";
import type { Scanning } from "./scan";

export interface Yardstick {
  /** The size that white noise gives. */
  white: number;
  /** A value counts as at most this many times the usual size. */
  clip: number;
  /** Whether each part of the day is then measured by itself too. */
  byPart: boolean;
}

/** The steps of each part of the day in turn, and where each part ends. */
function partsOf(
  { period, slotOf }: Pick<Calendar, "period" | "slotOf">,
  width: number,
): [Uint32Array, Uint32Array] {
  const next = new Uint32Array(Math.ceil(period / width) + 1);
  for (let step = 0; step < slotOf.length; step++) next[Math.floor(slotOf[step] / width) + 1]++;
  for (let part = 1; part < next.length; part++) next[part] += next[part - 1];
  const order = new Uint32Array(slotOf.length);
  for (let step = 0; step < slotOf.length; step++) order[next[Math.floor(slotOf[step] / width)]++] = step;
  return [order, next.subarray(0, -1)];
}

/** `read` gets each row's factors: by step, how many times the size of white noise its values usually are, and at least 1. */
export function usualSizes(
  values: Series,
  baseline: Series,
  { white, clip, byPart }: Yardstick,
  { calendar, parameters, threads }: Scanning & { calendar: Pick<Calendar, "period" | "slotOf"> },
  read: (row: number, factors: Float64Array) => void,
): void {
  const { sensors: rows, steps } = values;
  const reach = Math.floor((parameters["routine.fine"] * calendar.period) / 2);
  const [order, ends] = byPart ? partsOf(calendar, 2 * reach + 1) : [[], []];
  mapRows(
    {
      kernel: "usualSizes",
      args: [steps, reach, clip, white, order, ends, ends.length],
      rows,
      lengths: { row: steps, usual: steps, factors: steps },
      scratchLength: 10 * steps,
      flops: 600 * steps,
      write(row, arrays) {
        arrays.row.set(sensorRow(values, row));
        arrays.usual.set(sensorRow(baseline, row));
      },
      read: (row, { factors }) => read(row, factors),
    },
    threads,
  );
}
