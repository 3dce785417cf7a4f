// The correlations from which ../../../regression/partners.ts chooses. test/twins/follow.ts has the plain twin.
import { add, addProduct, get, mul, set, sumLanes } from "../simd";

/** As a share of a row's squares: with less in common than this, a correlation is shrunk by over half. */
const LEAST_COMMON = 0.05;

function correlationOf(products: v128, ownSquares: v128, theirSquares: v128): f64 {
  return (
    sumLanes(products) / sqrt((LEAST_COMMON + sumLanes(ownSquares)) * (LEAST_COMMON + sumLanes(theirSquares)))
  );
}

/**
 * `span` is (first, last): correlates the last row with each from the first up to it. Rows have norm 1, and 0 in gaps.
 * It takes two at a time, and so may write one number more.
 */
// prettier-ignore
export function correlateRow(task: usize, _scratch: usize, stride: usize, span: usize, correlations: usize, length: usize, rows: usize): void {
  const bytes = length * 8, zero = f64x2.splat(0);
  const last = rows + <usize>get(span + task * stride, 1) * bytes;
  for (let first = rows + <usize>get(span + task * stride, 0) * bytes, to = correlations + task * stride; first < last; first += 2 * bytes, to += 16) {
    const second = first + bytes;
    let productsA = zero, ownA = zero, theirsA = zero, productsB = zero, ownB = zero, theirsB = zero;
    for (let at: usize = 0; at < bytes; at += 16) {
      const own = v128.load(last + at), square = mul(own, own), isSeen = f64x2.ne(own, zero);
      const a = v128.load(first + at);
      productsA = addProduct(productsA, own, a); ownA = add(ownA, v128.and(square, f64x2.ne(a, zero))); theirsA = addProduct(theirsA, v128.and(a, isSeen), a);
      const b = v128.load(second + at);
      productsB = addProduct(productsB, own, b); ownB = add(ownB, v128.and(square, f64x2.ne(b, zero))); theirsB = addProduct(theirsB, v128.and(b, isSeen), b);
    }
    set(to, 0, correlationOf(productsA, ownA, theirsA));
    set(to, 1, correlationOf(productsB, ownB, theirsB));
  }
}
