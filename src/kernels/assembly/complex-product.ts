// A complex product from three real ones, in place of four: with p = Re a Re b, q = Im a Im b and
// r = (Re a + Im a)(Re b + Im b), a b = (p - q) + i (r - p - q). Sums of such products stay as rows of 8 p, 8 q and 8 r.
import { COMPLEX_ROW, REAL_ROW } from "./layout";
import { multiply } from "./product";
import { add, sub } from "./simd";

export const TRIPLE_ROW: usize = 192;

/** Re + Im of complex rows `stride` apart, as real rows. */
function addParts(rows: usize, stride: usize, count: usize, to: usize): void {
  for (const end = to + count * REAL_ROW; to < end; to += REAL_ROW, rows += stride) {
    v128.store(to, add(v128.load(rows), v128.load(rows, 64)));
    v128.store(to, add(v128.load(rows, 16), v128.load(rows, 80)), 16);
    v128.store(to, add(v128.load(rows, 32), v128.load(rows, 96)), 32);
    v128.store(to, add(v128.load(rows, 48), v128.load(rows, 112)), 48);
  }
}

/**
 * Triple rows C = A B or C += A B, where B is `depth` complex rows `bStep` apart. A is complex rows too: `rows` of them,
 * or if `transposed`, `depth` of them. `work` takes a real row for each row of A and of B.
 */
// prettier-ignore
export function multiplyComplex(
  rows: usize, depth: usize, a: usize, transposed: bool, b: usize, bStep: usize, c: usize, accumulate: bool, work: usize,
): void {
  const aSums = work + depth * REAL_ROW;
  addParts(b, bStep, depth, work);
  addParts(a, COMPLEX_ROW, transposed ? depth : rows, aSums);
  const aRow: usize = transposed ? 8 : COMPLEX_ROW, aStep: usize = transposed ? COMPLEX_ROW : 8;
  multiply(rows, 8, depth, a, aRow, aStep, b, bStep, c, TRIPLE_ROW, accumulate);
  multiply(rows, 8, depth, a + REAL_ROW, aRow, aStep, b + REAL_ROW, bStep, c + REAL_ROW, TRIPLE_ROW, accumulate);
  multiply(rows, 8, depth, aSums, transposed ? 8 : REAL_ROW, transposed ? REAL_ROW : 8, work, REAL_ROW, c + COMPLEX_ROW, TRIPLE_ROW, accumulate);
}

/** Turns triple rows into complex rows `stride` apart, which may be in their place. */
export function joinTriples(triples: usize, count: usize, to: usize, stride: usize): void {
  for (const end = triples + count * TRIPLE_ROW; triples < end; triples += TRIPLE_ROW, to += stride) {
    for (let lane: usize = 0; lane < REAL_ROW; lane += 16) {
      const p = v128.load(triples + lane), q = v128.load(triples + lane, 64); // prettier-ignore
      v128.store(to + lane, sub(p, q));
      v128.store(to + lane, sub(v128.load(triples + lane, 128), add(p, q)), 64);
    }
  }
}
