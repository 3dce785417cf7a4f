// Slow growth or decline. Left in, it would make the first and the last days look odd.
import { clamp, medianOfFew, NORMAL_MEDIAN, quantile, robustDeviation } from "../series/quantile";
import { difference } from "./scale";

/** A day's slope is the median change from week to week within this many days. */
const REACH = 21;

/** In standard errors: a slope under this is taken as 0. */
const SIGNIFICANCE = 3;

const LEAST_CHANGES = 6;

/** In usual changes: outliers are not to pass for drift. */
const MOST_CHANGE = 4;

function meanChanges(folded: Float64Array, period: number, lag: number): Float64Array {
  const changes = difference(folded.subarray(lag * period), folded);
  const most = MOST_CHANGE * robustDeviation(changes);
  return new Float64Array(changes.length / period).map((_, day) => {
    let total = 0;
    let count = 0;
    for (let cell = day * period, end = cell + period; cell < end; cell++) {
      if (Number.isNaN(changes[cell])) continue;
      total += clamp(changes[cell], most);
      count++;
    }
    return count > period / 4 ? total / count : NaN;
  });
}

/** The level of each day against the first. Undefined where it does not drift. */
function levelsOf(folded: Float64Array, period: number, lag: number): Float64Array | undefined {
  const changes = meanChanges(folded, period, lag);
  const levels = new Float64Array(folded.length / period);
  const near = new Float64Array(2 * REACH + 1);
  let slope = 0;
  for (let day = 1; day < levels.length; day++) {
    if ((day - 1) % lag === 0) {
      const first = Math.max(0, Math.min(changes.length - near.length, day - REACH));
      let count = 0;
      for (const change of changes.subarray(first, first + near.length))
        if (!Number.isNaN(change)) near[count++] = change;
      const change = medianOfFew(near, count);
      for (let index = 0; index < count; index++) near[index] = Math.abs(near[index] - change);
      const bar = (SIGNIFICANCE * 1.25 * medianOfFew(near, count)) / NORMAL_MEDIAN / Math.sqrt(count);
      slope = count >= LEAST_CHANGES && Math.abs(change) > bar ? (change - bar ** 2 / change) / lag : 0;
    }
    levels[day] = levels[day - 1] + slope;
  }
  return levels.some(Boolean) ? levels : undefined;
}

/** Days x slots, or undefined where there is no drift. `lag` is the week, in days. */
export function driftOf(folded: Float64Array, period: number, lag: number): Float64Array | undefined {
  const levels = levelsOf(folded, period, lag);
  if (!levels) return undefined;
  // Each slot takes its own share of the drift: growth shows at the peak, and not at night.
  const rises = levels.subarray(lag).map((level, day) => level - levels[day]);
  const clear = quantile(rises.map(Math.abs), 1) / 2;
  const days = [...rises.keys()].filter((day) => Math.abs(rises[day]) >= clear).slice(0, 2 * REACH);
  const ratios = new Float64Array(days.length);
  const shares = new Float64Array(period).map((_, slot) => {
    let count = 0;
    for (const day of days) {
      const ratio = (folded[(day + lag) * period + slot] - folded[day * period + slot]) / rises[day];
      if (!Number.isNaN(ratio)) ratios[count++] = ratio;
    }
    return count > 0 ? medianOfFew(ratios, count) : 1;
  });
  const reach = Math.floor(period / 16);
  const drift = new Float64Array(folded.length);
  for (let slot = 0; slot < period; slot++) {
    let share = 0;
    for (let near = -reach; near <= reach; near++) share += shares[(slot + near + period) % period];
    share = Math.max(0, Math.min(3, share / (2 * reach + 1)));
    for (let day = 0; day < levels.length; day++) drift[day * period + slot] = share * levels[day];
  }
  return drift;
}
