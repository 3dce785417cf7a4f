// ../householder.ts for a real matrix, at a quarter of the cost. The matrix is its lower triangle, in rows `rowBytes` apart.
import { add, addProduct, clear, get, mul, set, sub, subProduct, sumLanes } from "../simd";

// The work array holds, for each pair of columns, the last reflector v and its w, the next one u, and p = A u.
const V: usize = 0;
const W: usize = 16;
const U: usize = 32;
const P: usize = 48;
const PAIR: usize = 64;

/** Takes v w^T + w v^T off two rows, and adds what they give to p = A u. `own` is their pair in the work array. */
// prettier-ignore
function sweepRows(upper: usize, lower: usize, own: usize, work: usize): void {
  const v0 = v128.load64_splat(own, V), w0 = v128.load64_splat(own, W), u0 = v128.load64_splat(own, U);
  const v1 = v128.load64_splat(own, V + 8), w1 = v128.load64_splat(own, W + 8), u1 = v128.load64_splat(own, U + 8);
  let first = f64x2.splat(0), second = first, at = work;
  do {
    const v = v128.load(at, V), w = v128.load(at, W);
    const a = subProduct(subProduct(v128.load(upper), v0, w), w0, v), b = subProduct(subProduct(v128.load(lower), v1, w), w1, v);
    v128.store(upper, a); v128.store(lower, b);
    const u = v128.load(at, U);
    first = addProduct(first, a, u); second = addProduct(second, b, u);
    v128.store(at, addProduct(addProduct(v128.load(at, P), a, u0), b, u1), P);
    at += PAIR; upper += 16; lower += 16;
  } while (at <= own);
  // Overwriting drops the second count of the diagonal block; only later rows add to this pair.
  v128.store(own, add(v128.shuffle<f64>(first, second, 0, 2), v128.shuffle<f64>(first, second, 1, 3)), P);
}

/** Writes over the row, and to the work array, the u for which I - u u^T clears it but for one entry. Returns that entry. */
function findReflector(entries: usize, row: usize, work: usize): f64 {
  set(entries, row, 0);
  set(entries, row | 1, 0);
  let squares: f64 = 0;
  for (let column: usize = 0; column < row; column++) squares += get(entries, column) * get(entries, column);
  // The matrix has norm 1, so what is under 1e-30 is nothing.
  const norm = squares > 1e-60 ? sqrt(squares) : 0;
  const last = get(entries, row - 1);
  set(entries, row - 1, last + copysign(norm, last));
  const scale = f64x2.splat(norm > 0 ? 1 / sqrt(norm * (norm + abs(last))) : 0);
  for (let pair: usize = 0; pair <= row >> 1; pair++) {
    const u = mul(v128.load(entries + pair * 16), scale);
    v128.store(entries + pair * 16, u);
    v128.store(work + pair * PAIR, u, U);
  }
  return -copysign(norm, last);
}

/** v = u and w = p - (u^T p / 2) u. */
function prepareUpdate(work: usize, end: usize): void {
  let products = f64x2.splat(0);
  for (let at = work; at < end; at += PAIR)
    products = addProduct(products, v128.load(at, U), v128.load(at, P));
  const half = f64x2.splat(sumLanes(products) / 2);
  for (let at = work; at < end; at += PAIR) {
    v128.store(at, v128.load(at, U), V);
    v128.store(at, sub(v128.load(at, P), mul(half, v128.load(at, U))), W);
  }
}

/** Reduces `scale` times the matrix, which is left holding the reflectors. `signs` make the off-diagonal positive. */
// prettier-ignore
export function reduceSymmetric(size: usize, matrix: usize, rowBytes: usize, scale: f64, diagonal: usize, offDiagonal: usize, signs: usize, work: usize): void {
  const pairs = (size + 1) >> 1, spare = work + pairs * PAIR;
  for (let row: usize = 0; row < size; row++) {
    const entries = matrix + row * rowBytes;
    for (let column: usize = 0; column <= row; column++) set(entries, column, scale * get(entries, column));
    if (row & 1) set(entries - rowBytes, row, get(entries, row - 1));
  }
  clear(work, pairs * (PAIR + 16));
  for (let last = size - 1; ; last--) {
    const entries = matrix + last * rowBytes, own = work + (last >> 1) * PAIR + (last & 1) * 8;
    const v = v128.load64_splat(own, V), w = v128.load64_splat(own, W);
    for (let at = work, to = entries; at <= own; at += PAIR, to += 16)
      v128.store(to, subProduct(subProduct(v128.load(to), v, v128.load(at, W)), w, v128.load(at, V)));
    set(diagonal, last, get(entries, last));
    if (last == 0) break;
    set(offDiagonal, last, findReflector(entries, last, work));
    for (let row: usize = 0; row < last; row += 2) {
      const upper = matrix + row * rowBytes;
      sweepRows(upper, row + 1 < last ? upper + rowBytes : spare, work + (row >> 1) * PAIR, work);
    }
    store<f64>(own, 0, P);
    prepareUpdate(work, work + ((last + 1) >> 1) * PAIR);
  }
  set(offDiagonal, 0, 0);
  set(signs, 0, 1);
  for (let row: usize = 1; row < size; row++) {
    set(signs, row, get(signs, row - 1) * copysign(1, get(offDiagonal, row)));
    set(offDiagonal, row, abs(get(offDiagonal, row)));
  }
}

/** Applies the reflectors to 8 vectors, held side by side. One pass ends a reflection and begins the next. */
// prettier-ignore
export function reflectEight(size: usize, matrix: usize, rowBytes: usize, vectors: usize): void {
  let s0 = f64x2.splat(0), s1 = s0, s2 = s0, s3 = s0;
  for (let length: usize = 1; length <= size; length++) {
    let last = matrix + (length - 1) * rowBytes, next = matrix + min(length, size - 1) * rowBytes, y = vectors;
    let t0 = f64x2.splat(0), t1 = t0, t2 = t0, t3 = t0;
    const end = vectors + length * 64;
    do {
      const u = v128.load64_splat(last), x = v128.load64_splat(next);
      const a = subProduct(v128.load(y), u, s0); v128.store(y, a); t0 = addProduct(t0, x, a);
      const b = subProduct(v128.load(y, 16), u, s1); v128.store(y, b, 16); t1 = addProduct(t1, x, b);
      const c = subProduct(v128.load(y, 32), u, s2); v128.store(y, c, 32); t2 = addProduct(t2, x, c);
      const d = subProduct(v128.load(y, 48), u, s3); v128.store(y, d, 48); t3 = addProduct(t3, x, d);
      y += 64; last += 8; next += 8;
    } while (y != end);
    s0 = t0; s1 = t1; s2 = t2; s3 = t3;
  }
}
