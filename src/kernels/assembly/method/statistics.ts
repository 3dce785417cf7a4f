// As in ../../../series: the one estimate of noise, the median, least squares, and straight lines across gaps.
import { add, get, set, sumLanes } from "../simd";
import { take, takeFrom } from "./scratch";

/** All ones in a lane that is no gap. Gaps fall at random, so a branch would often be guessed wrong. */
export function isSeen(values: v128): v128 {
  return f64x2.eq(values, values);
}

export function orZero(values: v128): v128 {
  return v128.and(values, isSeen(values));
}

const CLIP = 2.5;
const NORMAL_MEAN = 0.777;
const ENOUGH_VALUES: usize = 4096;
const MOST_ROUNDS = 12;
const SETTLED = 0.97;

/** The mean of the clipped sizes, scaled to be 1 for standard normal noise. It takes ENOUGH_VALUES + 2 numbers. */
export function spread(values: usize, length: usize): f64 {
  const sizes = take(ENOUGH_VALUES + 2);
  takeFrom(sizes);
  if (length > ENOUGH_VALUES) {
    const stride = <f64>length / <f64>ENOUGH_VALUES + 0.0618034;
    const end = <f64>length;
    length = 0;
    for (let place = 0.0; place < end; place += stride) set(sizes, length++, get(values, <usize>place));
    values = sizes;
  }
  if (length & 1) set(values, length, NaN);
  let seen = i64x2.splat(0);
  for (let at: usize = 0; at < length * 8; at += 16) {
    const size = f64x2.abs(v128.load(values + at));
    seen = i64x2.sub(seen, isSeen(size));
    v128.store(sizes + at, orZero(size));
  }
  v128.store(sizes + ((length + 1) & ~1) * 8, f64x2.splat(0));
  const count = <f64>(i64x2.extract_lane(seen, 0) + i64x2.extract_lane(seen, 1));
  if (count == 0) return 0;
  let mean = Infinity;
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const before = mean, limit = f64x2.splat(CLIP * mean); // prettier-ignore
    let low = f64x2.splat(0), high = low; // prettier-ignore
    for (let at = sizes; at < sizes + length * 8; at += 32) {
      low = add(low, f64x2.pmin(v128.load(at), limit));
      high = add(high, f64x2.pmin(v128.load(at, 16), limit));
    }
    mean = sumLanes(add(low, high)) / count;
    if (mean >= SETTLED * before) break;
  }
  return mean / NORMAL_MEAN;
}

/** Moves the values under `limit`, and with `orEqual` its equals, to the front of a range. Returns where the others start. */
function partition(start: usize, end: usize, limit: f64, orEqual: bool): usize {
  const limits = f64x2.splat(limit);
  let front = start;
  for (let at = start; at < end; at += 8) {
    const value = v128.load64_splat(at);
    store<u64>(at, load<u64>(front));
    v128.store64_lane(front, value, 0);
    front += i32x4.extract_lane(orEqual ? f64x2.le(value, limits) : f64x2.lt(value, limits), 0) & 8;
  }
  return front;
}

/** Of one value or more, with no gap among them. It reorders them. */
export function median(values: usize, count: usize): f64 {
  const middle = values + (count >> 1) * 8;
  for (let start = values, end = values + count * 8; end - start > 8;) {
    const pivot = get(start, (end - start) >> 4);
    let split = inline.always(partition(start, end, pivot, false));
    if (split == start) {
      split = inline.always(partition(start, end, pivot, true));
      if (middle < split) break;
    }
    if (middle < split) end = split;
    else start = split;
  }
  if (count & 1) return load<f64>(middle);
  let below = v128.load64_splat(values);
  for (let at = values + 8; at < middle; at += 8) below = f64x2.pmax(below, v128.load64_splat(at));
  const low = f64x2.extract_lane(below, 0);
  return low + (load<f64>(middle) - low) / 2;
}

const SWEEPS = 60;
const ROUNDING = 1e-14;

/** Least squares with `count` weights of 0 or more, by coordinate descent. The target is the last row of `moments`, which is overwritten. */
// prettier-ignore
export function solveNonNegative(weights: usize, moments: usize, count: usize, ridge: f64): void {
  const width = count + 1, slopes = moments + count * width * 8;
  for (let row: usize = 0; row < count; row++) set(weights, row, 0);
  for (let sweep = 0, hasMoved = true; sweep < SWEEPS && hasMoved; sweep++) {
    hasMoved = false;
    for (let row: usize = 0; row < count; row++) {
      const own = moments + row * width * 8, weight = get(weights, row);
      const moved = weight + (get(slopes, row) - ridge * weight) * (1 / (get(own, row) + ridge));
      // Sums that overflowed or vanished give NaN or Infinity, and then no weight.
      const kept = moved > 0 && moved < Infinity ? moved : 0, change = kept - weight;
      if (abs(change) <= ROUNDING * kept) continue;
      hasMoved = true;
      set(weights, row, kept);
      for (let column: usize = 0; column < count; column++) set(slopes, column, get(slopes, column) - change * get(own, column));
    }
  }
}

/** Bridges each gap by a straight line, and is level at either end. All 0 if nothing is observed. */
export function straightLine(row: usize, length: usize): void {
  let next: usize = 0;
  for (let step: usize = 0; step < length; step++) {
    const value = get(row, step);
    if (isNaN(value)) continue;
    const from = next > 0 ? get(row, next - 1) : value;
    for (let between = next; between < step; between++)
      set(row, between, from + ((value - from) * <f64>(between + 1 - next)) / <f64>(step + 1 - next));
    next = step + 1;
  }
  for (const last = next > 0 ? get(row, next - 1) : 0; next < length; next++) set(row, next, last);
}
