// The correlations from which ../../../regression/partners.ts chooses. test/twins/follow.ts has the plain twin.
import { multiply } from "../product";
import { get, set } from "../simd";

/** As a share of a row's squares: with less in common than this, a correlation is shrunk by over half. */
const LEAST_COMMON = 0.05;

/** The sum of a row's squares, which is 1, without the steps at which another sensor has gaps. */
function squaresBeside(row: usize, other: usize, gaps: usize, starts: usize): f64 {
  let lost = 0.0;
  for (
    let at = gaps + load<usize>(starts + other * 4) * 4, end = gaps + load<usize>(starts + other * 4, 4) * 4;
    at < end;
    at += 4
  ) {
    const value = get(row, load<usize>(at));
    lost += value * value;
  }
  return 1 - lost;
}

/**
 * `span` is (first, own): for each row from the first, gives its 8 correlations with those from `own` on, at the steps
 * that both have. Rows have norm 1, and 0 in gaps. `gaps` lists those steps as 32-bit counts, each row's from its place in `starts`.
 */
// prettier-ignore
export function correlateRows(
  task: usize, scratch: usize, stride: usize, span: usize, correlations: usize, length: usize, rows: usize, gaps: usize, starts: usize,
): void {
  const bytes = length * 8, first = <usize>get(span + task * stride, 0), own = <usize>get(span + task * stride, 1);
  correlations += task * stride;
  for (let lane: usize = 0; lane < 8; lane++)
    for (let step: usize = 0; step < length; step++) set(scratch, step * 8 + lane, get(rows + (own + lane) * bytes, step));
  multiply(own + 8 - first, 8, length, rows + first * bytes, bytes, 8, scratch, 64, correlations, 64, false);
  for (let other = first; other < own + 8; other++) {
    for (let sensor = own; sensor < own + 8; sensor++, correlations += 8) {
      const owns = squaresBeside(rows + sensor * bytes, other, gaps, starts), theirs = squaresBeside(rows + other * bytes, sensor, gaps, starts);
      store<f64>(correlations, load<f64>(correlations) / sqrt((LEAST_COMMON + owns) * (LEAST_COMMON + theirs)));
    }
  }
}
