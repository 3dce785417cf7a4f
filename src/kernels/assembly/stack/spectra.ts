// Each slice's singular values and left vectors, from its Gram matrix. A task is `batch` of the `count` items.
import { largestEigenvalues } from "../eigenvalues";
import { eigenvectors } from "../eigenvectors";
import { columnOffset, rowOffset } from "../householder";
import { clear, get, set } from "../simd";
import { hermitianEigenpairs } from "../slice";
import { Stack } from "./layout";
import { reduceSymmetric, reflectEight } from "./symmetric";

/** About the vectors of one item of `findVectors`, as in ../../stack-kernels.ts. */
const GROUP: usize = 32;

/** The Hermitian Gram matrix of a complex slice, from the real one of its two parts, as ../householder.ts takes it. */
function packHermitian(stack: Stack, gram: usize, packed: usize): void {
  const half = stack.height / 2;
  clear(packed, rowOffset(half));
  for (let row: usize = 0; row < stack.rows; row++) {
    for (let column: usize = 0; column <= min(row | 1, stack.rows - 1); column++) {
      const high = max(row, column), low = min(row, column), to = packed + rowOffset(row) + columnOffset(column); // prettier-ignore
      const lower = gram + half * stack.gramBytes;
      set(to, 0, get(gram + high * stack.gramBytes, low) + get(lower + high * stack.gramBytes, half + low));
      set(to, 2, get(lower + row * stack.gramBytes, column) - get(lower + column * stack.gramBytes, row));
    }
  }
}

/** The singular values above `threshold`, and at least the `least` largest. A complex slice gets its vectors too. */
// prettier-ignore
export function findValues(task: usize, scratch: usize, batch: usize, count: usize, stack: Stack, threshold: f64, least: usize): void {
  const size = stack.rows, floor = threshold * threshold, bytes = stack.vectorBytes;
  for (let slice = task * batch; slice < min(count, (task + 1) * batch); slice++) {
    const gram = stack.gram(slice), values = stack.values + slice * size * 8;
    let trace: f64 = 0, kept: usize = 0;
    for (let row: usize = 0; row < (stack.depth > 1 ? stack.height : size); row++) trace += get(gram + row * stack.gramBytes, row);
    if (stack.depth > 1) {
      packHermitian(stack, gram, scratch);
      const work = scratch + rowOffset(stack.height / 2);
      kept = hermitianEigenpairs(size, scratch, trace, floor, size, values, stack.vectors + stack.vectorsAt(slice), work, least);
    } else if (trace > (least > 0 ? 0 : floor)) {
      const diagonal = stack.reduced, offDiagonal = diagonal + bytes, eigenvalues = diagonal + 3 * bytes;
      reduceSymmetric(size, gram, stack.gramBytes, 1 / trace, diagonal, offDiagonal, diagonal + 2 * bytes, scratch);
      kept = largestEigenvalues(size, diagonal, offDiagonal, floor / trace, least, size, eigenvalues, scratch);
      for (let index: usize = 0; index < kept; index++) set(values, index, trace * get(eigenvalues, index));
    }
    for (let index: usize = 0; index < kept; index++) set(values, index, sqrt(get(values, index)));
    store<u32>(stack.kept + slice * 4, <u32>kept);
  }
}

/** Groups are not made orthogonal to each other, so they part only at a gap that keeps the result's error near 1e-9. */
function groupStart(group: usize, eigenvalues: usize, kept: usize): usize {
  let start = min(group * GROUP, kept);
  for (; start > 0 && start < kept; start++) {
    const value = get(eigenvalues, start);
    if (get(eigenvalues, start - 1) - value > 1e-7 * sqrt(value)) break;
  }
  return start;
}

/** The vectors of a real slice, in groups. */
// prettier-ignore
export function findVectors(task: usize, scratch: usize, batch: usize, count: usize, stack: Stack): void {
  const size = stack.rows, bytes = stack.vectorBytes, signs = stack.reduced + 2 * bytes, eigenvalues = signs + bytes;
  const work = scratch, found = work + 8 * bytes;
  for (let group = task * batch; group < min(count, (task + 1) * batch); group++) {
    const start = groupStart(group, eigenvalues, stack.keptIn(0)), length = groupStart(group + 1, eigenvalues, stack.keptIn(0)) - start;
    eigenvectors(size, stack.reduced, stack.reduced + bytes, eigenvalues + start * 8, length, found, bytes, work);
    for (let first: usize = 0; first < length; first += 8) {
      const lanes = min<usize>(8, length - first);
      clear(work, 8 * bytes);
      for (let lane: usize = 0; lane < lanes; lane++)
        for (let row: usize = 0; row < size; row++) set(work, row * 8 + lane, get(found + (first + lane) * bytes, row) * get(signs, row));
      reflectEight(size, stack.grams, stack.gramBytes, work);
      for (let lane: usize = 0; lane < lanes; lane++)
        for (let row: usize = 0; row < size; row++) set(stack.vectors + (start + first + lane) * bytes, row, get(work, row * 8 + lane));
    }
  }
}

/** Multiplies the vectors by their gains. A complex vector v is two real ones, v and i v. */
// prettier-ignore
export function weighVectors(task: usize, _scratch: usize, batch: usize, count: usize, stack: Stack): void {
  const bytes = stack.vectorBytes, half = stack.height / 2;
  for (let slice = task * batch; slice < min(count, (task + 1) * batch); slice++) {
    const kept = stack.keptIn(slice), gains = stack.values + slice * stack.rows * 8;
    const vectors = stack.vectors + stack.vectorsAt(slice), weighed = stack.weighed + stack.vectorsAt(slice);
    for (let index: usize = 0; index < stack.realRank(slice); index++) {
      const own = vectors + index * bytes, gain = get(gains, index % kept);
      if (index >= kept && stack.depth == 1) clear(own, bytes);
      else if (index >= kept) {
        for (let row: usize = 0; row < half; row++) {
          set(own, row, -get(own - kept * bytes, half + row));
          set(own, half + row, get(own - kept * bytes, row));
        }
      }
      for (let row: usize = 0; row < stack.height; row++) set(weighed + index * bytes, row, gain * get(own, row));
    }
  }
}
