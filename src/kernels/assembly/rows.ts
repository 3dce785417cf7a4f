// The inner loops of the factorised baselines. ../../models/baselines has their plain twins.
// No product is fused and every sum keeps its twin's order, since PRMF turns a last bit into several percent.
// A task is `batch` of the `rows`. A factor is `rank` vectors, one after the other.
import { add, get, mul, set } from "./simd";

export function dot(first: usize, second: usize, length: usize): f64 {
  let low = f64x2.splat(0), high = low; // prettier-ignore
  let at: usize = 0;
  for (const end = (length & ~3) * 8; at < end; at += 32) {
    low = add(low, mul(v128.load(first + at), v128.load(second + at)));
    high = add(high, mul(v128.load(first + at, 16), v128.load(second + at, 16)));
  }
  let sum = f64x2.extract_lane(low, 0);
  for (; at < length * 8; at += 8) sum += load<f64>(first + at) * load<f64>(second + at);
  return sum + f64x2.extract_lane(low, 1) + f64x2.extract_lane(high, 0) + f64x2.extract_lane(high, 1);
}

/** The dots of one row with two others, which share its loads and the branches. Each is summed as `dot` does. */
// prettier-ignore
export function twoDots(row: usize, first: usize, second: usize, length: usize): v128 {
  let low = f64x2.splat(0), high = low, nextLow = low, nextHigh = low;
  let at: usize = 0;
  for (const end = (length & ~3) * 8; at < end; at += 32) {
    const front = v128.load(row + at), back = v128.load(row + at, 16);
    low = add(low, mul(front, v128.load(first + at))); high = add(high, mul(back, v128.load(first + at, 16)));
    nextLow = add(nextLow, mul(front, v128.load(second + at))); nextHigh = add(nextHigh, mul(back, v128.load(second + at, 16)));
  }
  let sums = v128.shuffle<f64>(low, nextLow, 0, 2);
  for (; at < length * 8; at += 8)
    sums = add(sums, mul(v128.load64_splat(row + at), v128.load64_lane(second + at, v128.load64_zero(first + at), 1)));
  sums = add(add(sums, v128.shuffle<f64>(low, nextLow, 1, 3)), v128.shuffle<f64>(high, nextHigh, 0, 2));
  return add(sums, v128.shuffle<f64>(high, nextHigh, 1, 3));
}

/** Stores a pair, or its first half where the row ends there. Reading past a row's end does no harm. */
export function put(row: usize, at: usize, end: usize, pair: v128): void {
  if (at + 8 < end) v128.store(row + at, pair);
  else v128.store64_lane(row + at, pair, 0);
}

export function zero(row: usize, length: usize): void {
  for (let at: usize = 0; at < length * 8; at += 16) put(row, at, length * 8, f64x2.splat(0));
}

/** Adds `count` vectors to `sum`, each times `sign` and its weight. The strides count numbers. */
// prettier-ignore
export function addVectors(
  sum: usize, length: usize, count: usize, sign: f64, weights: usize, weightStride: usize, vectors: usize, stride: usize,
): void {
  const end = length * 8, next = stride * 8;
  let index: usize = 0;
  for (; index + 4 <= count; index += 4) {
    const a = f64x2.splat(sign * get(weights, index * weightStride)), b = f64x2.splat(sign * get(weights, (index + 1) * weightStride));
    const c = f64x2.splat(sign * get(weights, (index + 2) * weightStride)), d = f64x2.splat(sign * get(weights, (index + 3) * weightStride));
    for (let at: usize = 0, from = vectors + index * next; at < end; at += 16, from += 16) {
      const half = add(add(v128.load(sum + at), mul(a, v128.load(from))), mul(b, v128.load(from + next)));
      put(sum, at, end, add(add(half, mul(c, v128.load(from + 2 * next))), mul(d, v128.load(from + 3 * next))));
    }
  }
  for (; index < count; index++) {
    const a = f64x2.splat(sign * get(weights, index * weightStride)), from = vectors + index * next;
    for (let at: usize = 0; at < end; at += 16) put(sum, at, end, add(v128.load(sum + at), mul(a, v128.load(from + at))));
  }
}

/** One row of the product of two factors. */
// prettier-ignore
export function productRow(result: usize, row: usize, left: usize, rows: usize, right: usize, length: usize, rank: usize): void {
  zero(result, length);
  addVectors(result, length, rank, 1, left + row * 8, rows, right, length);
}

/** `basis` becomes the matrix times `loadings`. */
// prettier-ignore
export function projectRows(
  task: usize, _scratch: usize, batch: usize, rows: usize, matrix: usize, steps: usize, rank: usize, basis: usize, loadings: usize,
): void {
  for (let row = task * batch; row < min(rows, (task + 1) * batch); row++)
    for (let part: usize = 0; part < rank; part++)
      set(basis, part * rows + row, dot(matrix + row * steps * 8, loadings + part * steps * 8, steps));
}

/** `loadings` becomes `basis` times the matrix. Its rows are the parts of the rank. */
// prettier-ignore
export function gatherRows(
  task: usize, _scratch: usize, batch: usize, rank: usize, matrix: usize, sensors: usize, steps: usize, basis: usize, loadings: usize,
): void {
  for (let part = task * batch; part < min(rank, (task + 1) * batch); part++) {
    zero(loadings + part * steps * 8, steps);
    addVectors(loadings + part * steps * 8, steps, sensors, 1, basis + part * sensors * 8, 1, matrix, steps);
  }
}
