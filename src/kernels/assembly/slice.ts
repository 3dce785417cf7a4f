// The singular values and left vectors of one Fourier slice, from its Gram matrix.
import { isBelow } from "./cholesky";
import { largestEigenvalues } from "./eigenvalues";
import { eigenvectors } from "./eigenvectors";
import { reflectBack, rowOffset, tridiagonalize } from "./householder";
import { COMPLEX_ROW, Layout } from "./layout";
import { add, clear, get, mul, plus, set, sub, sumLanes } from "./simd";

/** Packs the Gram matrix that `correlateTiles` left in a slot, and returns its Frobenius norm. */
function packGram(slot: usize, matrix: usize, layout: Layout): f64 {
  const size = layout.sensors;
  let squares = f64x2.splat(0);
  for (let row: usize = 0; row < size; row++) {
    let to = matrix + rowOffset(row);
    let mirror = slot + layout.entry(row / 8, 0) + (row % 8) * 8;
    for (let column: usize = 0; column <= row; column += 2, to += 32, mirror += 2 * COMPLEX_ROW) {
      const own = slot + layout.entry(column / 8, row) + (column % 8) * 8;
      let re = v128.load(own);
      let im = v128.load(own, 64);
      if (column / 8 == row / 8) {
        re = add(re, f64x2(get(mirror, 0), get(mirror, 16)));
        im = sub(im, f64x2(get(mirror, 8), get(mirror, 24)));
      }
      if (column + 1 == size) {
        re = f64x2.replace_lane(re, 1, 0);
        im = f64x2.replace_lane(im, 1, 0);
      }
      v128.store(to, re);
      v128.store(to, im, 16);
      squares = add(squares, mul(f64x2.splat(column + 1 < row ? 2 : 1), plus(re, re, im, im)));
    }
  }
  return sqrt(sumLanes(squares));
}

/**
 * Eigenpairs above `floor` of a packed Hermitian matrix of Frobenius norm `norm`, largest first, from `least` to `limit`.
 * Each vector goes to `vectors` as a row of real parts and a row of imaginary parts, padded to a multiple of 8.
 */
// prettier-ignore
export function hermitianEigenpairs(size: usize, matrix: usize, norm: f64, floor: f64, limit: usize, values: usize, vectors: usize, scratch: usize, least: usize): usize {
  if (!(norm > (least > 0 ? 0 : floor))) return 0; // No eigenvalue exceeds the Frobenius norm.
  const bytes = ((size + 7) & ~7) * 8;
  const diagonal = scratch;
  const offDiagonal = diagonal + bytes;
  const phases = offDiagonal + bytes;
  const work = phases + 2 * bytes;
  const realVectors = work + 12 * bytes;

  const scale = f64x2.splat(1 / norm);
  for (let at = matrix, end = matrix + rowOffset(size); at < end; at += 16) v128.store(at, mul(scale, v128.load(at)));
  tridiagonalize(size, matrix, diagonal, offDiagonal, phases, work);
  const count = largestEigenvalues(size, diagonal, offDiagonal, floor / norm, least, limit, values, work);
  eigenvectors(size, diagonal, offDiagonal, values, count, realVectors, bytes, work);

  for (let first: usize = 0; first < count; first += 4) {
    const lanes = min<usize>(4, count - first);
    clear(work, 8 * bytes);
    for (let lane: usize = 0; lane < lanes; lane++) {
      for (let row: usize = 0; row < size; row++) {
        const value = get(realVectors + (first + lane) * bytes, row);
        set(work, row * 8 + lane, value * get(phases, 2 * row));
        set(work, row * 8 + lane + 4, value * get(phases, 2 * row + 1));
      }
    }
    reflectBack(size, matrix, work);
    for (let lane: usize = 0; lane < lanes; lane++) {
      const to = vectors + 2 * (first + lane) * bytes;
      for (let row: usize = 0; row < bytes / 8; row++) {
        set(to, row, get(work, row * 8 + lane));
        set(to + bytes, row, get(work, row * 8 + lane + 4));
      }
    }
  }
  for (let index: usize = 0; index < count; index++) set(values, index, norm * get(values, index));
  return count;
}

/** One task a slice: its singular values above `threshold`, from `least` to `limit`, and their vectors in its slot. */
export function decomposeSlice(
  slice: usize,
  scratch: usize,
  layout: Layout,
  threshold: f64,
  limit: usize,
  least: usize,
): void {
  const size = layout.sensors;
  const slot = layout.slot(slice);
  const values = layout.gains + slice * size * 8;
  const norm = packGram(slot, scratch, layout);
  const work = scratch + rowOffset(layout.panels * 8);
  const floor = threshold * threshold;
  // A slice that kept nothing last time will probably keep nothing now.
  const empty =
    least == 0 &&
    norm > floor &&
    load<u32>(layout.kept + slice * 4) == 0 &&
    isBelow(size, scratch, floor, work);
  const kept: usize = empty
    ? 0
    : hermitianEigenpairs(size, scratch, norm, floor, limit, values, slot, work, least);
  for (let index: usize = 0; index < kept; index++) set(values, index, sqrt(get(values, index)));
  store<u32>(layout.kept + slice * 4, <u32>kept);
}
