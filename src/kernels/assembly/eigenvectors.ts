// Eigenvectors of a real tridiagonal matrix of norm at most 1, by inverse iteration, two at a time.
import { add, get, mul, set, sub, sumLanes } from "./simd";

const MOST_ROUNDS = 6;

/** 1 / pivot, with a pivot under the rounding error raised to it. */
function invert(pivot: v128): v128 {
  const least = f64x2.splat(1e-17);
  return f64x2.div(f64x2.splat(1), v128.bitselect(least, pivot, f64x2.lt(f64x2.abs(pivot), least)));
}

/** Solves (T - shift) y = b in place for two vectors, by elimination with row exchanges. */
// prettier-ignore
function solvePair(size: usize, diagonal: usize, offDiagonal: usize, shifts: v128, first: usize, second: usize, upper: usize): void {
  const zero = f64x2.splat(0);
  let pivot = sub(v128.load64_splat(diagonal), shifts);
  let beside = f64x2.splat(size > 1 ? get(offDiagonal, 1) : 0);
  let right = f64x2(get(first, 0), get(second, 0));
  for (let row: usize = 1; row < size; row++) {
    const below = v128.load64_splat(offDiagonal + row * 8);
    const next = sub(v128.load64_splat(diagonal + row * 8), shifts);
    const after = f64x2.splat(row + 1 < size ? get(offDiagonal, row + 1) : 0);
    const nextRight = f64x2(get(first, row), get(second, row));
    const exchange = f64x2.gt(below, f64x2.abs(pivot));
    const inverse = inline.always(invert(v128.bitselect(below, pivot, exchange)));
    const u1 = mul(v128.bitselect(next, beside, exchange), inverse);
    const u2 = mul(v128.and(after, exchange), inverse);
    const y = mul(v128.bitselect(nextRight, right, exchange), inverse);
    const at = upper + (row - 1) * 48;
    v128.store(at, u1); v128.store(at, u2, 16); v128.store(at, y, 32);
    const leading = v128.bitselect(pivot, below, exchange);
    pivot = sub(v128.bitselect(beside, next, exchange), mul(leading, u1));
    beside = sub(v128.andnot(after, exchange), mul(leading, u2));
    right = sub(v128.bitselect(right, nextRight, exchange), mul(leading, y));
  }
  let near = mul(right, invert(pivot)), far = zero;
  for (let row = size - 1; ; row--) {
    set(first, row, f64x2.extract_lane(near, 0));
    set(second, row, f64x2.extract_lane(near, 1));
    if (row == 0) break;
    const at = upper + (row - 1) * 48;
    const y = sub(sub(v128.load(at, 32), mul(v128.load(at, 16), far)), mul(v128.load(at), near));
    far = near;
    near = y;
  }
}

function dot(a: usize, b: usize, bytes: usize): f64 {
  let even = f64x2.splat(0);
  let odd = even;
  for (let at: usize = 0; at < bytes; at += 32) {
    even = add(even, mul(v128.load(a + at), v128.load(b + at)));
    odd = add(odd, mul(v128.load(a + at, 16), v128.load(b + at, 16)));
  }
  return sumLanes(add(even, odd));
}

/** Takes the earlier vectors out of one and scales it to length 1. Returns the share of its length that was left. */
function orthonormalize(vectors: usize, own: usize, bytes: usize, againstEarlier: bool): f64 {
  const before = dot(own, own, bytes);
  for (let other = vectors; againstEarlier && other < own; other += bytes) {
    const overlap = inline.always(dot(own, other, bytes));
    if (overlap * overlap <= 1e-32 * before) continue;
    const share = f64x2.splat(overlap);
    for (let at: usize = 0; at < bytes; at += 16) {
      v128.store(own + at, sub(v128.load(own + at), mul(share, v128.load(other + at))));
    }
  }
  const after = dot(own, own, bytes);
  const scale = f64x2.splat(after > 0 ? 1 / sqrt(after) : 0);
  for (let at = own; at < own + bytes; at += 16) v128.store(at, mul(scale, v128.load(at)));
  return after > 0 ? sqrt(after / before) : 0;
}

/** Fixed noise, different for each seed, and zeros in the padding. */
function fillStart(vector: usize, size: usize, bytes: usize, seed: u32): void {
  let state = (seed + 1) * 0x9e3779b9;
  for (let row: usize = 0; row < bytes / 8; row++) {
    state ^= state << 13;
    state ^= state >> 17;
    state ^= state << 5;
    set(vector, row, row < size ? <f64>(<i32>state) * 1e-9 : 0);
  }
}

/** Writes orthonormal vectors `bytes` apart, a multiple of 32. There must be room for one more than `count`. */
// prettier-ignore
export function eigenvectors(size: usize, diagonal: usize, offDiagonal: usize, values: usize, count: usize, vectors: usize, bytes: usize, work: usize): void {
  for (let index: usize = 0; index < count; index += 2) {
    const last = min(index + 1, count - 1);
    const first = vectors + index * bytes, second = first + bytes;
    fillStart(first, size, bytes, <u32>index);
    fillStart(second, size, bytes, <u32>index + 1);
    // Only beside a close eigenvalue can the first round lean towards an earlier vector.
    const crowded = (index > 0 && get(values, index - 1) - get(values, index) < 1e-10) || get(values, index) - get(values, last) < 1e-10;
    for (let round = 1, clean = 0; round <= MOST_ROUNDS && clean < 2; round++) {
      solvePair(size, diagonal, offDiagonal, f64x2(get(values, index), get(values, last)), first, second, work);
      let least: f64 = 1;
      for (let own = first; own <= vectors + last * bytes; own += bytes) {
        const left = orthonormalize(vectors, own, bytes, crowded || round > 1);
        if (left == 0) fillStart(own, size, bytes, <u32>(own - vectors) + round);
        if (left < 0.5) orthonormalize(vectors, own, bytes, true);
        least = min(least, left);
      }
      if (least > 0.01) clean++;
    }
  }
}
