// The sums of products that a least-squares fit is solved from.
import { addProduct, mul, set, sumLanes } from "../simd";

/** Stores the sums of products of a column with three others, as far as they are in the lower triangle. */
// prettier-ignore
function storeSums(moments: usize, own: usize, other: usize, first: v128, second: v128, third: v128): void {
  const row = moments + own * (own + 1) * 4;
  set(row, other, sumLanes(first));
  if (other + 1 <= own) set(row, other + 1, sumLanes(second));
  if (other + 2 <= own) set(row, other + 2, sumLanes(third));
}

/**
 * The lower triangle of the columns' sums of products, each step with the square of its weight. Columns are `bytes`
 * long, and their number is a multiple of 3: three columns meet three at a time, which fills the registers.
 */
// prettier-ignore
export function sumProducts(moments: usize, features: usize, width: usize, bytes: usize, weights: usize): void {
  const zero = f64x2.splat(0);
  for (let own = features; own < features + width * bytes; own += bytes) {
    for (let at: usize = 0; at < bytes; at += 16) {
      const weight = v128.load(weights + at);
      v128.store(own + at, v128.and(mul(v128.load(own + at), weight), f64x2.gt(weight, zero)));
    }
  }
  for (let own: usize = 0; own < width; own += 3) {
    for (let other: usize = 0; other <= own; other += 3) {
      let ax = zero, ay = zero, az = zero, bx = zero, by = zero, bz = zero, cx = zero, cy = zero, cz = zero;
      for (let left = features + own * bytes, right = features + other * bytes, end = left + bytes; left < end; left += 16, right += 16) {
        const a = v128.load(left), b = v128.load(left + bytes), c = v128.load(left + 2 * bytes);
        const x = v128.load(right);
        ax = addProduct(ax, a, x); bx = addProduct(bx, b, x); cx = addProduct(cx, c, x);
        const y = v128.load(right + bytes);
        ay = addProduct(ay, a, y); by = addProduct(by, b, y); cy = addProduct(cy, c, y);
        const z = v128.load(right + 2 * bytes);
        az = addProduct(az, a, z); bz = addProduct(bz, b, z); cz = addProduct(cz, c, z);
      }
      storeSums(moments, own, other, ax, ay, az);
      storeSums(moments, own + 1, other, bx, by, bz);
      storeSums(moments, own + 2, other, cx, cy, cz);
    }
  }
}

/** The same as a task, for a stretch of `length` steps, which is even. */
// prettier-ignore
export function sumStretch(
  task: usize, _scratch: usize, stride: usize, columns: usize, weights: usize, moments: usize, width: usize, length: usize,
): void {
  const own = task * stride;
  sumProducts(moments + own, columns + own, width, length * 8, weights + own);
}
