// Lines 4 to 6 of Algorithm 2 on matrices that stay in this memory. ../../tensor/admm-cells.ts has the plain twin.
import { Layout } from "./layout";
import { add, mul, set, shrink, sub, sumLanes } from "./simd";

/**
 * One task a sensor. The operator's output is L, and its input becomes the next target, M - S + E / rho.
 * `data` has NaN in gaps and after the last step. In a gap E stays 0, so M is the last target plus the last S.
 */
// prettier-ignore
export function updateCells(
  sensor: usize, _scratch: usize, layout: Layout, data: usize, sparse: usize, dual: usize, squares: usize,
  gamma: f64, rho: f64, nextRho: f64,
): void {
  const target = layout.input, lowRank = layout.output, start = sensor * layout.rowBytes, end = start + layout.steps * 8;
  const perRho = f64x2.splat(1 / rho), perNextRho = f64x2.splat(1 / nextRho), penalty = f64x2.splat(rho);
  const most = mul(f64x2.splat(gamma), perRho);
  let total = f64x2.splat(0);
  for (let at = start; at < end; at += 16) {
    const given = v128.load(data + at), regular = v128.load(lowRank + at), before = v128.load(dual + at);
    const seen = f64x2.eq(given, given);
    const filled = v128.bitselect(given, add(v128.load(target + at), v128.load(sparse + at)), seen);
    const rest = add(sub(filled, regular), mul(before, perRho));
    const anomaly = shrink(rest, most);
    const residual = v128.and(sub(sub(filled, regular), anomaly), seen);
    const multiplier = add(before, mul(penalty, residual));
    total = add(total, mul(residual, residual));
    v128.store(sparse + at, anomaly);
    v128.store(dual + at, multiplier);
    v128.store(target + at, v128.bitselect(add(sub(filled, anomaly), mul(multiplier, perNextRho)), regular, seen));
  }
  if (layout.steps & 1) set(target + end, 0, 0);
  set(squares, sensor, sumLanes(total));
}
