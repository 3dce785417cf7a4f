// The regression's rows: parts of days, each compared with the same part of earlier days like it.
import type { Calendar } from "../calendar";
import { meansBy } from "../../series/averages";
import { weekdayOf } from "../../series/duration";
import type { Parameters } from "../parameters";

export interface Rows {
  count: number;
  /** By step. -1 on a holiday, which is left out of the fit. */
  rowOf: Int32Array;
  slotOf: Int32Array;
  slots: number;
  /** By row: its middle step, and its group. The rows of a group are at one time of the week. */
  middles: Int32Array;
  groupOf: Int32Array;
  groups: number;
  /** The weight that a row keeps each time that its group comes again. */
  fade: number;
}

/** A day has more parts than were asked for, where that gives this many rows. */
const ENOUGH_ROWS = 100;

const SATURDAY = 5;

export function rowsOf(
  { days, period, cellOf, slotOf, dates, holiday }: Calendar,
  wanted: number,
  parameters: Parameters,
): Rows {
  const parts = Math.min(period, dates ? wanted : Math.max(wanted, Math.ceil(ENOUGH_ROWS / days)));
  const count = days * parts;
  const [rowOf, middles] = [new Int32Array(cellOf.length), new Int32Array(count)];
  for (let step = 0, first = 0, last = -1; step < cellOf.length; step++) {
    const row = Math.floor((cellOf[step] * parts) / period);
    if (row !== last) [first, last] = [step, row];
    middles[row] = (first + step) >> 1;
    rowOf[step] = holiday[step] ? -1 : row;
  }
  const placeOf = (day: number): number => {
    if (!dates) return 0;
    const weekday = weekdayOf(dates[day]);
    return days < parameters["terms.weekdayDays"] ? Number(weekday >= SATURDAY) : weekday;
  };
  const groupOf = middles.map((_, row) => placeOf(Math.floor(row / parts)) * parts + (row % parts));
  return {
    count,
    rowOf,
    slotOf: new Int32Array(slotOf),
    slots: period,
    middles,
    groupOf,
    groups: 7 * parts,
    fade: parameters["terms.fade"],
  };
}

/** A sensor's mean in each row. One that is seen in part is not taken for quiet because its gaps fell in busy slots. */
export function rowMeans(values: Float64Array, { count, rowOf, slotOf, slots }: Rows): Float64Array {
  const means = meansBy(rowOf, count, values);
  if (count >= rowOf.length || !values.includes(NaN)) return means;
  const bySlot = meansBy(slotOf, slots, values);
  const isPartial = new Uint8Array(count);
  for (let step = 0; step < rowOf.length; step++) if (Number.isNaN(values[step])) isPartial[rowOf[step]] = 1;
  const [whole, seen] = [0, 1].map(() => new Float64Array(count));
  const [wholeSizes, seenSizes] = [0, 1].map(() => new Uint32Array(count));
  for (let step = 0; step < rowOf.length; step++) {
    const row = rowOf[step];
    if (row < 0 || !isPartial[row] || Number.isNaN(bySlot[slotOf[step]])) continue;
    whole[row] += bySlot[slotOf[step]];
    wholeSizes[row]++;
    if (Number.isNaN(values[step])) continue;
    seen[row] += bySlot[slotOf[step]];
    seenSizes[row]++;
  }
  return means.map((mean, row) =>
    isPartial[row] ? mean + whole[row] / wholeSizes[row] - seen[row] / seenSizes[row] : mean,
  );
}

/** By row: how far it moves the fading, weighted mean of its group. */
export function sharesOf(weights: Float64Array, { count, groupOf, groups, fade }: Rows): Float64Array {
  const [shares, sizes] = [new Float64Array(count), new Float64Array(groups)];
  for (let row = 0; row < count; row++) {
    if (!(weights[row] > 0)) continue;
    sizes[groupOf[row]] = fade * sizes[groupOf[row]] + weights[row];
    shares[row] = weights[row] / sizes[groupOf[row]];
  }
  return shares;
}

/** Each row less that mean of its group's earlier rows, times its gain; NaN where there are none. `rests` may be the `values`. */
export function lessEarlier(
  values: Float64Array,
  shares: Float64Array,
  gains: Float64Array,
  { count, groupOf, groups }: Rows,
  rests: Float64Array,
): Float64Array {
  const means = new Float64Array(groups).fill(NaN);
  for (let row = 0; row < count; row++) {
    const value = values[row];
    const mean = means[groupOf[row]];
    rests[row] = gains[row] * (value - mean);
    if (shares[row] > 0)
      means[groupOf[row]] = shares[row] === 1 ? value : mean + shares[row] * (value - mean);
  }
  return rests;
}
