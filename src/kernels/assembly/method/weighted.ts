// Weighted means. A row of pairs has one vector for each cell, (weight x value, weight), so one sum serves both.
import { add, addProduct, mul } from "../simd";
import { isSeen } from "./statistics";

export function pairAt(pairs: usize, cell: usize): v128 {
  return v128.load(pairs + cell * 16);
}

export function setPair(pairs: usize, cell: usize, pair: v128): void {
  v128.store(pairs + cell * 16, pair);
}

/** With `weights` 0, every value weighs 1. A gap weighs nothing. The pairs need room for an even number of cells. */
export function weigh(pairs: usize, values: usize, weights: usize, length: usize): void {
  for (let at: usize = 0; at < length * 8; at += 16) {
    const value = v128.load(values + at);
    const weight = v128.and(weights ? v128.load(weights + at) : f64x2.splat(1), isSeen(value));
    const total = v128.and(mul(weight, value), f64x2.gt(weight, f64x2.splat(0)));
    v128.store(pairs + 2 * at, v128.shuffle<f64>(total, weight, 0, 2));
    v128.store(pairs + 2 * at, v128.shuffle<f64>(total, weight, 1, 3), 16);
  }
}

/** The means of two pairs, as if `fallback` were among the values with the weight `prior`. */
export function meansOf(first: v128, second: v128, prior: v128, fallback: v128): v128 {
  const totals = addProduct(v128.shuffle<f64>(first, second, 0, 2), prior, fallback);
  return f64x2.div(totals, add(v128.shuffle<f64>(first, second, 1, 3), prior));
}

/** The same for a row. With `fallback` 0, the means are drawn towards 0. */
export function average(means: usize, pairs: usize, length: usize, prior: f64, fallback: usize): void {
  for (let at: usize = 0; at < length * 8; at += 16) {
    const towards = fallback ? v128.load(fallback + at) : f64x2.splat(0);
    const first = v128.load(pairs + 2 * at), second = v128.load(pairs + 2 * at, 16); // prettier-ignore
    v128.store(means + at, inline.always(meansOf(first, second, f64x2.splat(prior), towards)));
  }
}
