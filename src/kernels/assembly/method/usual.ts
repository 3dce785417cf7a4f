// How large a row's values usually are at each level and slope of its baseline, and at each time of day.
// docs/method.md has the equations, and test/twins/usual.ts the plain twin.
import { dot } from "../rows";
import { add, addProduct, copy, get, mul, set } from "../simd";
import { take, takeFrom } from "./scratch";
import { median, solveNonNegative } from "./statistics";

const TERMS: usize = 4;
const ROUNDS = 4;

/** With fewer values no curve is fitted, and more would not change it. */
const LEAST_VALUES: usize = 20;
const ENOUGH_VALUES: usize = 4096;

/** A fitted square counts as at least this share of the median one, which bounds the weight of a step. */
const LEAST_SHARE = 0.2;

/** The mean within `reach` steps. The first and last values stand for those beyond. */
function smooth(means: usize, row: usize, steps: i32, reach: i32): void {
  let sum = 0.0;
  for (let near = -reach; near <= reach; near++) sum += get(row, max(0, min(near, steps - 1)));
  for (let step = 0, share = 1 / <f64>(2 * reach + 1); step < steps; step++) {
    set(means, step, share * sum);
    sum += get(row, min(step + reach + 1, steps - 1)) - get(row, max(step - reach, 0));
  }
}

/** The heights above `base`, over their mean; all 0 where that is under `least`, and so is rounding. */
function overMean(row: usize, steps: usize, base: f64, least: f64): void {
  let mean = 0.0;
  for (let step: usize = 0; step < steps; step++) mean += (get(row, step) - base) / <f64>steps;
  const perMean = mean > least ? 1 / mean : 0;
  for (let step: usize = 0; step < steps; step++) set(row, step, (get(row, step) - base) * perMean);
}

/** a + b level + c level^2 + d slope^2, for two steps. */
function curveAt(weights: usize, level: v128, slope: v128): v128 {
  const ofLevel = addProduct(v128.load64_splat(weights, 8), level, v128.load64_splat(weights, 16));
  const ofSlope = mul(mul(slope, slope), v128.load64_splat(weights, 24));
  return add(addProduct(v128.load64_splat(weights), level, ofLevel), ofSlope);
}

/** Fits the curve to the squares, each clipped at `clip` times the last round's fit and weighted by that. */
// prettier-ignore
function fitCurve(weights: usize, squares: usize, level: usize, slope: usize, count: usize, clip: f64): void {
  const width = TERMS + 1, moments = take(width * width), room = ((count + 1) & ~1) * 8, columns = take((width * room) / 8);
  copy(columns, squares, room);
  const typical = median(columns, count) + 1e-6;
  for (let term: usize = 0; term < TERMS; term++) set(weights, term, term == 0 ? typical : 0);
  for (let round = 0; round < ROUNDS; round++) {
    for (let at: usize = 0; at < room; at += 16) {
      const high = v128.load(level + at), steep = v128.load(slope + at);
      const perFit = f64x2.div(f64x2.splat(1), f64x2.pmax(inline.always(curveAt(weights, high, steep)), f64x2.splat(LEAST_SHARE * typical)));
      v128.store(columns + at, perFit);
      v128.store(columns + room + at, mul(perFit, high));
      v128.store(columns + 2 * room + at, mul(mul(perFit, high), high));
      v128.store(columns + 3 * room + at, mul(mul(perFit, steep), steep));
      v128.store(columns + 4 * room + at, f64x2.pmin(mul(perFit, v128.load(squares + at)), f64x2.splat(clip * clip)));
    }
    for (let row: usize = 0; row < TERMS; row++) {
      for (let column = row; column < width; column++) {
        const moment = dot(columns + row * room, columns + column * room, count);
        set(moments, row * width + column, moment);
        set(moments, column * width + row, moment);
      }
    }
    solveNonNegative(weights, moments, TERMS, 0);
  }
}

/** Raises the factors of each part of the day by as much as the median there is still above `white`. */
// prettier-ignore
function raiseByPart(factors: usize, row: usize, order: usize, ends: usize, parts: usize, white: f64, sizes: usize): void {
  for (let part: usize = 0, first: usize = 0; part < parts; part++) {
    const end = <usize>get(ends, part);
    let count: usize = 0;
    for (let at = first; at < end; at++) {
      const step = <usize>get(order, at), size = abs(get(row, step)) / get(factors, step);
      set(sizes, count, size);
      count += <usize>!isNaN(size);
    }
    const gain = count >= LEAST_VALUES / 2 ? median(sizes, count) / white : 0;
    for (let at = first; at < end && gain > 1; at++) set(factors, <usize>get(order, at), gain * get(factors, <usize>get(order, at)));
    first = end;
  }
}

/**
 * By step: the row's usual size over `white`, and at least 1. `order` lists the steps by part of the day, and each of
 * the `parts` runs up to its entry in `ends`. The baseline is overwritten.
 */
// prettier-ignore
export function usualSizes(
  task: usize, scratch: usize, stride: usize, row: usize, baseline: usize, factors: usize,
  steps: usize, reach: i32, clip: f64, white: f64, order: usize, ends: usize, parts: usize,
): void {
  row += task * stride; baseline += task * stride; factors += task * stride;
  takeFrom(scratch);
  const level = take(steps), slope = take(steps), weights = take(TERMS), most = min(steps, ENOUGH_VALUES) + 2;
  smooth(level, baseline, <i32>steps, reach);
  for (let step = 0, last = <i32>steps - 1; step <= last; step++)
    set(baseline, step, abs(get(level, min(step + 1, last)) - get(level, max(step - 1, 0))));
  smooth(slope, baseline, <i32>steps, reach);
  let lowest = Infinity, highest = -Infinity;
  for (let step: usize = 0; step < steps; step++) {
    lowest = min(lowest, get(level, step));
    highest = max(highest, get(level, step));
  }
  const rounding = 1e-10 * max(highest, -lowest);
  overMean(level, steps, lowest, rounding);
  overMean(slope, steps, 0, rounding);

  const squares = take(most), levels = take(most), slopes = take(most);
  const skip = steps > ENOUGH_VALUES ? <f64>steps / <f64>ENOUGH_VALUES + 0.0618034 : 1.0;
  let count: usize = 0;
  for (let place = 0.0; place < <f64>steps; place += skip) {
    const step = <usize>place, value = get(row, step);
    set(squares, count, value * value);
    set(levels, count, get(level, step));
    set(slopes, count, get(slope, step));
    count += <usize>!isNaN(value);
  }
  if (count < LEAST_VALUES) {
    for (let step: usize = 0; step < steps; step++) set(factors, step, 1);
    return;
  }
  fitCurve(weights, squares, levels, slopes, count, clip);
  for (let at: usize = 0; at < steps * 8; at += 16) {
    const size = f64x2.sqrt(inline.always(curveAt(weights, v128.load(level + at), v128.load(slope + at))));
    v128.store(factors + at, f64x2.pmax(mul(size, f64x2.splat(1 / white)), f64x2.splat(1)));
  }
  raiseByPart(factors, row, order, ends, parts, white, level);
}
