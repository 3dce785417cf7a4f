// An iteration of RPCA-TV and RPCA-tau after its UV step, under the rules of rows.ts.
import { productRow, put, zero } from "./rows";
import { add, get, mul, set, shrink, sub } from "./simd";

function solveChains(row: usize, perPivot: usize, steps: usize, lag: usize): void {
  for (let step: usize = 0; step < lag; step++) set(row, step, get(row, step) * get(perPivot, step));
  for (let step = lag; step < steps; step++)
    set(row, step, (get(row, step) + get(row, step - lag)) * get(perPivot, step));
  for (let step = steps - lag; step-- > 0;)
    set(row, step, get(row, step) + get(perPivot, step) * get(row, step + lag));
}

/** The S, P and L steps, the duals and the next target. The scratch takes 4 steps + 2 numbers. */
// prettier-ignore
export function differenceRows(
  task: usize, scratch: usize, batch: usize, rows: usize,
  data: usize, lowRank: usize, sparse: usize, sumDual: usize, productDual: usize, differenceDual: usize, target: usize,
  left: usize, right: usize, perPivot: usize, squares: usize,
  steps: usize, rank: usize, lag: usize, lambda1: f64, lambda2: f64, rho: f64, nextRho: f64,
): void {
  const end = steps * 8, back = lag * 8, product = scratch, differences = product + end;
  // A term that only steps with a difference have. It is 0 for one lag from the start, and for one past the end.
  const term = differences + end;
  zero(term, steps + lag + 1);
  const penalty = f64x2.splat(rho), perRho = f64x2.splat(1 / rho), perNextRho = f64x2.splat(1 / nextRho);
  const sparseLimit = mul(f64x2.splat(lambda1), perRho), differenceLimit = mul(f64x2.splat(lambda2), perRho);

  for (let row = task * batch; row < min(rows, (task + 1) * batch); row++) {
    const start = row * end, regular = lowRank + start;
    productRow(product, row, left, rows, right, steps, rank);
    for (let at = back; at < end; at += 16) {
      const pull = mul(v128.load(differenceDual + start + at), perRho);
      const kept = shrink(add(sub(v128.load(regular + at), v128.load(regular + at - back)), pull), differenceLimit);
      put(differences, at, end, kept);
      put(term, at, end, sub(kept, pull));
    }
    for (let at: usize = 0; at < end; at += 16) {
      const pulled = add(v128.load(data + start + at), mul(v128.load(sumDual + start + at), perRho));
      const anomaly = shrink(sub(pulled, v128.load(regular + at)), sparseLimit);
      const side = sub(add(sub(pulled, anomaly), v128.load(product + at)), mul(v128.load(productDual + start + at), perRho));
      put(sparse + start, at, end, anomaly);
      put(regular, at, end, sub(add(side, v128.load(term + at)), v128.load(term + at + back)));
    }
    solveChains(regular, perPivot, steps, lag);

    for (let at = back; at < end; at += 16)
      put(term, at, end, sub(sub(v128.load(regular + at), v128.load(regular + at - back)), v128.load(differences + at)));
    let total: f64 = 0;
    for (let at: usize = 0; at < end; at += 16) {
      const own = v128.load(regular + at), offSum = sub(sub(v128.load(data + start + at), own), v128.load(sparse + start + at));
      const offProduct = sub(own, v128.load(product + at)), offDifference = v128.load(term + at);
      const dual = add(v128.load(productDual + start + at), mul(penalty, offProduct));
      put(sumDual + start, at, end, add(v128.load(sumDual + start + at), mul(penalty, offSum)));
      put(productDual + start, at, end, dual);
      put(differenceDual + start, at, end, add(v128.load(differenceDual + start + at), mul(penalty, offDifference)));
      put(target + start, at, end, add(own, mul(dual, perNextRho)));
      const pair = add(add(mul(offSum, offSum), mul(offProduct, offProduct)), mul(offDifference, offDifference));
      total += f64x2.extract_lane(pair, 0);
      if (at + 8 < end) total += f64x2.extract_lane(pair, 1);
    }
    set(squares, row, total);
  }
}
