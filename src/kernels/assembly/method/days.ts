// Sums over other days and nearby slots, of a row folded to days x slots. Each takes time in step with the cells.
// `groupOf` gives each day's group, from 0 to 6, or -1 for a day that is in none.
import { add, addProduct, clear, get, mul, set, sub } from "../simd";
import { take, takeFrom } from "./scratch";
import { median } from "./statistics";
import { pairAt, setPair } from "./weighted";

const GROUPS: usize = 7;

/**
 * For each day, the sum of the pairs over the days of its group that are more than `gap` away, each times fade^distance.
 * A `gap` of -1 takes in the day itself. One running sum a group goes forwards through the days, and another backwards.
 * Only the first `seeing` days take in later ones, and nothing fades after the day `last`.
 */
// prettier-ignore
export function sumOtherDays(sums: usize, pairs: usize, days: usize, slots: usize, groupOf: usize, gap: i32, fade: f64, seeing: f64, last: f64): void {
  const dayBytes = slots * 16, totals = take(GROUPS * 2 * slots), faded = take(GROUPS);
  takeFrom(totals);
  clear(sums, days * dayBytes);
  for (let way = 1; way >= -1; way -= 2) {
    clear(totals, GROUPS * dayBytes + 64);
    const lag = max(gap + 1, way > 0 ? 0 : 1);
    let overLag = 1.0;
    for (let passed = 0; passed < lag; passed++) overLag *= fade;
    for (let passed = lag; passed < <i32>days; passed++) {
      const day = way > 0 ? passed : <i32>days - 1 - passed, source = day - way * lag;
      const added = groupOf ? <i32>get(groupOf, source) : 0, own = groupOf ? <i32>get(groupOf, day) : 0;
      for (let group: usize = 0; group < GROUPS && <f64>day <= last; group++) set(faded, group, fade * get(faded, group));
      if (added >= 0) {
        const total = totals + <usize>added * dayBytes, from = pairs + <usize>source * dayBytes, share = f64x2.splat(get(faded, added));
        for (let at: usize = 0; at < dayBytes; at += 16)
          v128.store(total + at, addProduct(v128.load(from + at), share, v128.load(total + at)));
        set(faded, added, 1);
      }
      if (own < 0 || (way < 0 && <f64>day >= seeing)) continue;
      const total = totals + <usize>own * dayBytes, to = sums + <usize>day * dayBytes, share = f64x2.splat(overLag * get(faded, own));
      for (let at: usize = 0; at < dayBytes; at += 16)
        v128.store(to + at, addProduct(v128.load(to + at), share, v128.load(total + at)));
    }
  }
}

/** For each cell, the mean pair over the slots of its day within `reach`. The day's first and last slots stand for those beyond. */
export function meanNearSlots(means: usize, pairs: usize, days: usize, slots: i32, reach: i32): void {
  const share = f64x2.splat(1 / <f64>(2 * reach + 1));
  for (let day: usize = 0; day < days; day++, means += slots * 16, pairs += slots * 16) {
    let sum = f64x2.splat(0);
    for (let near = -reach; near <= reach; near++)
      sum = add(sum, pairAt(pairs, max(0, min(near, slots - 1))));
    for (let slot = 0; slot < slots; slot++) {
      setPair(means, slot, mul(share, sum));
      sum = add(
        sum,
        sub(pairAt(pairs, min(slot + reach + 1, slots - 1)), pairAt(pairs, max(slot - reach, 0))),
      );
    }
  }
}

/**
 * Each gap of `medians` gets the median at its slot over the days of its group, where at least `least` have a value.
 * With `groupOf` 0, all days are one group.
 */
// prettier-ignore
export function fillWithMedians(medians: usize, folded: usize, days: usize, slots: usize, groupOf: usize, least: usize): void {
  const starts = take(days), values = take(days);
  takeFrom(starts);
  for (let group = -1; group < <i32>GROUPS; group++) {
    let end = starts;
    for (let day: usize = 0; day < days; day++) {
      store<usize>(end, day * slots);
      if ((groupOf ? <i32>get(groupOf, day) : 0) == group) end += 4;
    }
    for (let slot: usize = 0; slot < slots && end > starts; slot++) {
      let count: usize = 0, lacking = false;
      for (let at = starts; at < end; at += 4) {
        const value = get(folded, load<usize>(at) + slot);
        set(values, count, value);
        count += <usize>!isNaN(value);
        lacking = lacking || isNaN(get(medians, load<usize>(at) + slot));
      }
      if (!lacking || count < least) continue;
      const middle = median(values, count);
      for (let at = starts; at < end; at += 4)
        if (isNaN(get(medians, load<usize>(at) + slot))) set(medians, load<usize>(at) + slot, middle);
    }
  }
}
