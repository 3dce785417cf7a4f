// A complex product from three real ones, in place of four: with p = Re a Re b, q = Im a Im b and
// r = (Re a + Im a)(Re b + Im b), a b = (p - q) + i (r - p - q). Sums of such products stay as rows of 8 p, 8 q and 8 r.
import { COMPLEX_ROW, REAL_ROW, TRIPLE_ROW } from "./layout";
import { add, addProduct, sub } from "./simd";

/**
 * Two rows of one of the three products. They are so shallow that `multiply` would spend as much on its strides as on
 * its arithmetic. Once inlined, this has them as constants.
 */
// prettier-ignore
function twoRows(a: usize, transposed: bool, b: usize, depth: usize, c: usize, adds: bool): void {
  let t0 = f64x2.splat(0), t1 = t0, t2 = t0, t3 = t0, u0 = t0, u1 = t0, u2 = t0, u3 = t0;
  if (adds) {
    t0 = v128.load(c); t1 = v128.load(c, 16); t2 = v128.load(c, 32); t3 = v128.load(c, 48);
    u0 = v128.load(c, 192); u1 = v128.load(c, 208); u2 = v128.load(c, 224); u3 = v128.load(c, 240);
  }
  const end = b + depth * TRIPLE_ROW;
  do {
    const x = v128.load64_splat(a), y = transposed ? v128.load64_splat(a, 8) : v128.load64_splat(a, 192);
    const b0 = v128.load(b), b1 = v128.load(b, 16), b2 = v128.load(b, 32), b3 = v128.load(b, 48);
    t0 = addProduct(t0, x, b0); u0 = addProduct(u0, y, b0);
    t1 = addProduct(t1, x, b1); u1 = addProduct(u1, y, b1);
    t2 = addProduct(t2, x, b2); u2 = addProduct(u2, y, b2);
    t3 = addProduct(t3, x, b3); u3 = addProduct(u3, y, b3);
    a += transposed ? TRIPLE_ROW : 8; b += TRIPLE_ROW;
  } while (b != end);
  v128.store(c, t0); v128.store(c, t1, 16); v128.store(c, t2, 32); v128.store(c, t3, 48);
  v128.store(c, u0, 192); v128.store(c, u1, 208); v128.store(c, u2, 224); v128.store(c, u3, 240);
}

// prettier-ignore
function allRows(rows: usize, depth: usize, a: usize, transposed: bool, b: usize, c: usize, adds: bool): void {
  for (const end = c + rows * TRIPLE_ROW; c < end; c += 2 * TRIPLE_ROW, a += transposed ? 16 : 2 * TRIPLE_ROW) {
    inline.always(twoRows(a, transposed, b, depth, c, adds));
    inline.always(twoRows(a + REAL_ROW, transposed, b + REAL_ROW, depth, c + REAL_ROW, adds));
    inline.always(twoRows(a + COMPLEX_ROW, transposed, b + COMPLEX_ROW, depth, c + COMPLEX_ROW, adds));
  }
}

/** C += A B. A is `rows` triple rows and B is `depth` of them, each of Re, Im and their sum. */
export function addComplexProduct(rows: usize, depth: usize, a: usize, b: usize, c: usize): void {
  inline.always(allRows(rows, depth, a, false, b, c, true));
}

/** C = A^T B, or C += A^T B, where A is `depth` rows too. */
export function transposedProduct(rows: usize, depth: usize, a: usize, b: usize, c: usize, adds: bool): void {
  inline.always(allRows(rows, depth, a, true, b, c, adds));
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
