// Sums over other days and nearby slots, of a row folded to days x slots. Each takes time in step with the cells.
import { quantileInPlace } from "../series/quantile";

/** Kept between calls, since making a typed array costs more than a short row's sums. */
let running = new Float64Array(0);

/**
 * For each day, the sum over the days of its group that are more than `gap` away, each times exp(-distance / memory).
 * A `gap` of -1 takes in the day itself. One running sum a group goes forwards through the days, and another backwards.
 */
export function sumOtherDays(
  folded: Float64Array,
  groupOf: readonly number[],
  gap: number,
  memory: number,
  sums: Float64Array = new Float64Array(folded.length),
): Float64Array {
  const days = groupOf.length;
  const slots = folded.length / days;
  const groups = groupOf.reduce((most, group) => Math.max(most, group + 1), 0);
  if (running.length < groups * slots) running = new Float64Array(groups * slots);
  const [totals, lastAdded] = [running, new Array<number>(groups)];
  const fades = [1];
  for (let apart = 1, fade = Math.exp(-1 / memory); apart <= days; apart++)
    fades.push(fades[apart - 1] * fade);
  sums.fill(0);
  for (let way = 1; way >= -1; way -= 2) {
    totals.fill(0, 0, groups * slots);
    lastAdded.fill(0);
    const lag = Math.max(gap + 1, way > 0 ? 0 : 1);
    for (let passed = lag; passed < days; passed++) {
      const day = way > 0 ? passed : days - 1 - passed;
      const source = day - way * lag;
      const added = groupOf[source];
      if (added >= 0) {
        const fade = fades[passed - lag - lastAdded[added]];
        for (let at = added * slots, from = source * slots, end = at + slots; at < end; at++)
          totals[at] = fade * totals[at] + folded[from++];
        lastAdded[added] = passed - lag;
      }
      const own = groupOf[day];
      if (own < 0) continue;
      const fade = fades[passed - lastAdded[own]];
      for (let at = day * slots, from = own * slots, end = at + slots; at < end; at++)
        sums[at] += fade * totals[from++];
    }
  }
  return sums;
}

/** For each cell, the mean over the slots of its day within `reach`. The day's first and last slots stand for those beyond. */
export function meanNearSlots(
  folded: Float64Array,
  slots: number,
  reach: number,
  means: Float64Array = new Float64Array(folded.length),
): Float64Array {
  const share = 1 / (2 * reach + 1);
  for (let first = 0; first < folded.length; first += slots) {
    const last = first + slots - 1;
    let sum = 0;
    for (let near = -reach; near <= reach; near++)
      sum += folded[first + Math.max(0, Math.min(near, slots - 1))];
    for (let cell = first; cell <= last; cell++) {
      means[cell] = share * sum;
      sum += folded[Math.min(cell + reach + 1, last)] - folded[Math.max(cell - reach, first)];
    }
  }
  return means;
}

/** For each cell, the median at its slot over the days of its group; NaN where fewer than `least` have a value. */
export function groupMedians(folded: Float64Array, groupOf: readonly number[], least: number): Float64Array {
  const slots = folded.length / groupOf.length;
  const medians = new Float64Array(folded.length);
  const values = new Float64Array(groupOf.length);
  for (const group of new Set(groupOf)) {
    const starts = groupOf.flatMap((own, day) => (own === group ? day * slots : []));
    for (let slot = 0; slot < slots; slot++) {
      let count = 0;
      for (const start of starts)
        if (!Number.isNaN(folded[start + slot])) values[count++] = folded[start + slot];
      const median = count < least ? NaN : quantileInPlace(values.subarray(0, count), 0.5);
      for (const start of starts) medians[start + slot] = median;
    }
  }
  return medians;
}
