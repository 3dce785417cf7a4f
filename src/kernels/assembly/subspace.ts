// The steps of subspace iteration that work on one Fourier slice: see docs/operator.md.
// A complex vector is two rows, its real parts and then its imaginary, padded with zeros.
import { columnOffset, rowOffset } from "./householder";
import { multiply } from "./product";
import { add, clear, get, minus, mul, plus, set, sub, sumLanes } from "./simd";
import { hermitianEigenpairs } from "./slice";
import { slide } from "./slide";

/** One slice of a batch, as ../subspace-kernels.ts writes it. */
@unmanaged
class Block {
  slice: usize;
  /** Its first vector among those of the batch. */
  first: usize;
  width: usize;
  /** Written here: how many singular values are above 0. */
  found: usize;
}

/** The sum of x conj(y), as (real, imaginary). */
function inner(x: usize, y: usize, rowBytes: usize): v128 {
  let re = f64x2.splat(0);
  let im = re;
  for (let at: usize = 0; at < rowBytes; at += 16) {
    const xRe = v128.load(x + at), xIm = v128.load(x + rowBytes + at); // prettier-ignore
    const yRe = v128.load(y + at), yIm = v128.load(y + rowBytes + at); // prettier-ignore
    re = add(re, plus(xRe, yRe, xIm, yIm));
    im = add(im, minus(xIm, yRe, xRe, yIm));
  }
  return f64x2(sumLanes(re), sumLanes(im));
}

/** Takes from a vector its part along each unit vector before it, then scales it to 1. Returns the length it had left. */
function purge(vector: usize, first: usize, rowBytes: usize): f64 {
  for (let other = first; other < vector; other += 2 * rowBytes) {
    const along = inner(vector, other, rowBytes);
    const re = f64x2.splat(f64x2.extract_lane(along, 0));
    const im = f64x2.splat(f64x2.extract_lane(along, 1));
    for (let at: usize = 0; at < rowBytes; at += 16) {
      const yRe = v128.load(other + at), yIm = v128.load(other + rowBytes + at); // prettier-ignore
      v128.store(vector + at, sub(v128.load(vector + at), minus(re, yRe, im, yIm)));
      v128.store(vector + rowBytes + at, sub(v128.load(vector + rowBytes + at), plus(re, yIm, im, yRe)));
    }
  }
  const length = sqrt(f64x2.extract_lane(inner(vector, vector, rowBytes), 0));
  const scale = f64x2.splat(length > 0 ? 1 / length : 0);
  for (let at = vector; at < vector + 2 * rowBytes; at += 16) v128.store(at, mul(scale, v128.load(at)));
  return length;
}

/** One task a slice: Gram-Schmidt, twice where it takes much off a vector (Kahan's rule). A vector that depends on those before it becomes 0. */
// prettier-ignore
export function orthonormalizeSlice(task: usize, _scratch: usize, blocks: usize, left: usize, rowBytes: usize): void {
  const block = changetype<Block>(blocks + task * offsetof<Block>());
  const first = left + 2 * block.first * rowBytes;
  for (let vector = first; vector < first + 2 * block.width * rowBytes; vector += 2 * rowBytes) {
    purge(vector, vector, rowBytes);
    if (purge(vector, first, rowBytes) < 0.7 && purge(vector, first, rowBytes) < 0.5) clear(vector, 2 * rowBytes);
  }
}

/** One task a complex row, which is slid in place. `slices` holds each row's Fourier slice. */
// prettier-ignore
export function slideRow(task: usize, scratch: usize, slices: usize, steps: usize, tau: usize, plan: usize, rows: usize, rowBytes: usize): void {
  const row = rows + 2 * task * rowBytes;
  slide(steps, tau, plan, <usize>get(slices, task), row, row, rowBytes, scratch);
}

/** Packs the Hermitian matrix of inner(x_a, y_b), and returns its Frobenius norm. */
function packProducts(width: usize, x: usize, y: usize, rowBytes: usize, matrix: usize): f64 {
  let squares: f64 = 0;
  clear(matrix, rowOffset(width));
  for (let row: usize = 0; row < width; row++) {
    for (let column: usize = 0; column <= row; column++) {
      const product = inner(x + 2 * row * rowBytes, y + 2 * column * rowBytes, rowBytes);
      const re = f64x2.extract_lane(product, 0);
      const im = column < row ? f64x2.extract_lane(product, 1) : 0;
      store<f64>(matrix + rowOffset(row) + columnOffset(column), re);
      store<f64>(matrix + rowOffset(row) + columnOffset(column), im, 16);
      squares += (column < row ? 2 : 1) * (re * re + im * im);
      if (column + 1 != row || row % 2 == 0) continue;
      store<f64>(matrix + rowOffset(column) + columnOffset(row), re);
      store<f64>(matrix + rowOffset(column) + columnOffset(row), -im, 16);
    }
  }
  return sqrt(squares);
}

/**
 * One task a slice: the Rayleigh-Ritz step. It takes the orthonormal `left` vectors and their `projections` of the data.
 * It leaves the singular values, their left vectors in `turnedLeft`, and their right ones, slid back, in `projections`.
 */
// prettier-ignore
export function ritzSlice(
  task: usize, scratch: usize, blocks: usize, steps: usize, tau: usize, plan: usize, values: usize,
  left: usize, turnedLeft: usize, leftBytes: usize, right: usize, projections: usize, rightBytes: usize,
): void {
  const block = changetype<Block>(blocks + task * offsetof<Block>());
  const width = block.width;
  const atLeft = block.first * 2 * leftBytes, atRight = block.first * 2 * rightBytes;
  for (let at = atRight; at < atRight + 2 * width * rightBytes; at += 2 * rightBytes) {
    slide(steps, tau, plan, block.slice, projections + at, right + at, rightBytes, scratch);
  }

  const padded = (width + 7) & ~7;
  const vectors = scratch + rowOffset(padded);
  const work = vectors + 16 * padded * padded;
  const own = values + block.first * 8;
  const norm = packProducts(width, right + atRight, projections + atRight, rightBytes, scratch);
  const found = hermitianEigenpairs(width, scratch, norm, 0, width, own, vectors, work, 0);
  block.found = found;

  // Row j of the result is the sum over a of conj(r_aj) times row a, written as a real matrix.
  const turnRow = width * 16;
  for (let j: usize = 0; j < found; j++) {
    set(own, j, sqrt(get(own, j)));
    for (let a: usize = 0; a < width; a++) {
      const re = get(vectors, 2 * j * padded + a), im = get(vectors, (2 * j + 1) * padded + a);
      v128.store(work + 2 * j * turnRow + 16 * a, f64x2(re, im));
      v128.store(work + (2 * j + 1) * turnRow + 16 * a, f64x2(-im, re));
    }
  }
  multiply(2 * found, leftBytes / 8, 2 * width, work, turnRow, 8, left + atLeft, leftBytes, turnedLeft + atLeft, leftBytes, false);
  multiply(2 * found, rightBytes / 8, 2 * width, work, turnRow, 8, right + atRight, rightBytes, projections + atRight, rightBytes, false);
}
