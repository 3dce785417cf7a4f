// Householder reduction of a Hermitian matrix to a real tridiagonal one, and the way back for its vectors.
// The matrix is its lower triangle in pairs of columns, [re re im im], with whole 2 x 2 blocks on the diagonal.
import {
  add,
  addMinus,
  addPlus,
  addProduct,
  clear,
  get,
  minus,
  mul,
  plus,
  set,
  sub,
  subPlus,
  sumLanes,
} from "./simd";

/** Offset of a row in the packed triangle. */
export function rowOffset(row: usize): usize {
  return ((row >> 1) + 1) * ((row >> 1) + (row & 1)) * 32;
}

/** Offset of a column's real part in its row; the imaginary part is 16 further. */
export function columnOffset(column: usize): usize {
  return (column >> 1) * 32 + (column & 1) * 8;
}

// The work array holds, for each pair of columns, the last reflector v and its w, the next one u, and p = A u.
const V: usize = 0;
const W: usize = 32;
const U: usize = 64;
const P: usize = 96;
const PAIR: usize = 128;

function workOffset(column: usize): usize {
  return (column >> 1) * PAIR + (column & 1) * 8;
}

/** A(row, :) -= v(row) w^H + w(row) v^H */
// prettier-ignore
function updateRow(entries: usize, row: usize, work: usize): void {
  const own = work + workOffset(row);
  const vRe = v128.load64_splat(own, V), vIm = v128.load64_splat(own, V + 16);
  const wRe = v128.load64_splat(own, W), wIm = v128.load64_splat(own, W + 16);
  for (let at = work; at <= own; at += PAIR, entries += 32) {
    const xRe = v128.load(at, V), xIm = v128.load(at, V + 16), yRe = v128.load(at, W), yIm = v128.load(at, W + 16);
    v128.store(entries, subPlus(subPlus(v128.load(entries), vRe, yRe, vIm, yIm), wRe, xRe, wIm, xIm));
    v128.store(entries, addMinus(addMinus(v128.load(entries, 16), vRe, yIm, vIm, yRe), wRe, xIm, wIm, xRe), 16);
  }
}

/** Adds to p what a row gives as a column, and returns (re, im) of what it gives as a row. */
// prettier-ignore
function multiplyRow(entries: usize, row: usize, work: usize): v128 {
  const own = work + workOffset(row);
  const uRe = v128.load64_splat(own, U), uIm = v128.load64_splat(own, U + 16);
  let re = f64x2.splat(0), im = re;
  for (let at = work; at <= own; at += PAIR, entries += 32) {
    const aRe = v128.load(entries), aIm = v128.load(entries, 16), xRe = v128.load(at, U), xIm = v128.load(at, U + 16);
    re = add(re, minus(aRe, xRe, aIm, xIm));
    im = add(im, plus(aRe, xIm, aIm, xRe));
    v128.store(at, addPlus(v128.load(at, P), aRe, uRe, aIm, uIm), P);
    v128.store(at, addMinus(v128.load(at, P + 16), aRe, uIm, aIm, uRe), P + 16);
  }
  return add(v128.shuffle<f64>(re, im, 0, 2), v128.shuffle<f64>(re, im, 1, 3));
}

/**
 * Finds the u for which I - u u^H clears the row but for its last entry before the diagonal, and returns
 * that entry's size. u goes to the work array, and over the row as (re, im) pairs; the entry's phase to `phase`.
 */
function findReflector(entries: usize, row: usize, work: usize, phase: usize): f64 {
  set(entries + columnOffset(row), 0, 0);
  set(entries + columnOffset(row), 2, 0);
  set(entries + columnOffset(row | 1), 0, 0);
  set(entries + columnOffset(row | 1), 2, 0);
  const pairs = (row >> 1) + 1;
  let squares = f64x2.splat(0);
  for (let at = entries; at < entries + pairs * 32; at += 32) {
    squares = add(squares, plus(v128.load(at), v128.load(at), v128.load(at, 16), v128.load(at, 16)));
  }
  // The matrix has norm 1, so what is under 1e-30 is nothing, and dropping it keeps clear of underflow.
  const norm = sumLanes(squares) > 1e-60 ? sqrt(sumLanes(squares)) : 0;
  const last = entries + columnOffset(row - 1);
  const size = sqrt(get(last, 0) * get(last, 0) + get(last, 2) * get(last, 2));
  const phaseRe = size > 1e-100 ? get(last, 0) / size : 1;
  const phaseIm = size > 1e-100 ? get(last, 2) / size : 0;
  set(last, 0, get(last, 0) + phaseRe * norm);
  set(last, 2, get(last, 2) + phaseIm * norm);
  set(phase, 0, -phaseRe);
  set(phase, 1, -phaseIm);

  const scale = f64x2.splat(norm > 0 ? 1 / sqrt(norm * (norm + size)) : 0);
  for (let pair: usize = 0; pair < pairs; pair++) {
    const at = entries + pair * 32;
    const re = mul(v128.load(at), scale);
    const im = f64x2.neg(mul(v128.load(at, 16), scale));
    v128.store(work + pair * PAIR, re, U);
    v128.store(work + pair * PAIR, im, U + 16);
    v128.store(at, v128.shuffle<f64>(re, im, 0, 2));
    v128.store(at, v128.shuffle<f64>(re, im, 1, 3), 16);
  }
  return norm;
}

/** v = u and w = p - (u^H p / 2) u, so that the reflection takes v w^H + w v^H off the matrix. */
function prepareUpdate(work: usize, end: usize): void {
  let products = f64x2.splat(0);
  for (let at = work; at < end; at += PAIR) {
    products = add(
      products,
      plus(v128.load(at, U), v128.load(at, P), v128.load(at, U + 16), v128.load(at, P + 16)),
    );
  }
  const half = f64x2.splat(sumLanes(products) / 2);
  for (let at = work; at < end; at += PAIR) {
    for (let part = at; part < at + 32; part += 16) {
      v128.store(part, v128.load(part, U), V);
      v128.store(part, sub(v128.load(part, P), mul(half, v128.load(part, U))), W);
    }
  }
}

/**
 * Reduces a matrix of norm 1 from its last row up. `offDiagonal[i]` joins rows i - 1 and i.
 * The matrix is left holding the reflectors, and `phases` the unit factors that make the result real.
 */
// prettier-ignore
export function tridiagonalize(size: usize, matrix: usize, diagonal: usize, offDiagonal: usize, phases: usize, work: usize): void {
  clear(work, ((size + 1) >> 1) * PAIR);
  for (let last = size - 1; ; last--) {
    const entries = matrix + rowOffset(last);
    updateRow(entries, last, work);
    set(diagonal, last, load<f64>(entries + columnOffset(last)));
    if (last == 0) break;
    set(offDiagonal, last, findReflector(entries, last, work, phases + last * 16));

    // Each row takes the last update and enters the next product while it is in cache.
    for (let row: usize = 0; row < last; row += 2) {
      inline.always(updateRow(matrix + rowOffset(row), row, work));
      const upper = inline.always(multiplyRow(matrix + rowOffset(row), row, work));
      let lower = f64x2.splat(0);
      if (row + 1 < last) {
        inline.always(updateRow(matrix + rowOffset(row + 1), row + 1, work));
        lower = inline.always(multiplyRow(matrix + rowOffset(row + 1), row + 1, work));
      }
      // Overwriting drops the second count of the diagonal block; only later rows add to this pair.
      v128.store(work + workOffset(row), v128.shuffle<f64>(upper, lower, 0, 2), P);
      v128.store(work + workOffset(row), v128.shuffle<f64>(upper, lower, 1, 3), P + 16);
    }
    prepareUpdate(work, work + ((last + 1) >> 1) * PAIR);
  }
  set(offDiagonal, 0, 0);
  set(phases, 0, 1);
  set(phases, 1, 0);
  for (let at = phases; at < phases + (size - 1) * 16; at += 16) {
    const re = get(at, 0) * get(at, 2) - get(at, 1) * get(at, 3);
    set(at, 3, get(at, 0) * get(at, 3) + get(at, 1) * get(at, 2));
    set(at, 2, re);
  }
}

/** Applies the reflectors to 4 vectors, held as rows of 4 real parts and 4 imaginary. */
// prettier-ignore
export function reflectBack(size: usize, matrix: usize, vectors: usize): void {
  for (let length: usize = 1; length < size; length++) {
    const reflector = matrix + rowOffset(length), end = vectors + length * 64;
    // Eight sums, so that no product waits for another.
    let re0 = f64x2.splat(0), re1 = re0, im0 = re0, im1 = re0, re2 = re0, re3 = re0, im2 = re0, im3 = re0;
    for (let y = vectors, u = reflector; y < end; y += 64, u += 16) {
      const uRe = v128.load64_splat(u), uIm = v128.load64_splat(u, 8);
      const a = v128.load(y), b = v128.load(y, 16), c = v128.load(y, 32), d = v128.load(y, 48);
      re0 = addProduct(re0, uRe, a); re2 = addProduct(re2, uIm, c); im0 = addProduct(im0, uRe, c); im2 = addProduct(im2, uIm, a);
      re1 = addProduct(re1, uRe, b); re3 = addProduct(re3, uIm, d); im1 = addProduct(im1, uRe, d); im3 = addProduct(im3, uIm, b);
    }
    re0 = add(re0, re2); re1 = add(re1, re3); im0 = sub(im0, im2); im1 = sub(im1, im3);
    for (let y = vectors, u = reflector; y < end; y += 64, u += 16) {
      const uRe = v128.load64_splat(u), uIm = v128.load64_splat(u, 8);
      v128.store(y, addMinus(v128.load(y), uIm, im0, uRe, re0));
      v128.store(y, addMinus(v128.load(y, 16), uIm, im1, uRe, re1), 16);
      v128.store(y, subPlus(v128.load(y, 32), uRe, im0, uIm, re0), 32);
      v128.store(y, subPlus(v128.load(y, 48), uRe, im1, uIm, re1), 48);
    }
  }
}
