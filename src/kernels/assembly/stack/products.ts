// The matrix products of a stack, in strips of columns. A task is `batch` of the `count` strips of all slices.
import { clear, copy, get, set } from "../simd";
import { multiplyBlocked, PACKED_BYTES } from "../tiles";
import { Stack } from "./layout";

/** Columns in a strip, as in ../../stack-kernels.ts. */
const STRIP: usize = 32;

function stripsIn(columns: usize): usize {
  return (columns + STRIP - 1) / STRIP;
}

/** The lower triangle of each slice times its transpose. */
// prettier-ignore
export function gramStrip(task: usize, scratch: usize, batch: usize, count: usize, stack: Stack): void {
  const strips = stripsIn(stack.height), rowBytes = stack.rowBytes;
  for (let item = task * batch; item < min(count, (task + 1) * batch); item++) {
    const first = (item % strips) * STRIP, rest = stack.height - first, rows = stack.slice(item / strips) + first * rowBytes;
    const corner = stack.gram(item / strips) + first * (stack.gramBytes + 8);
    multiplyBlocked(rest, min(STRIP, rest), stack.columns, rows, rowBytes, 8, rows, rowBytes, 8, corner, stack.gramBytes, false, scratch);
  }
}

/** Each slice becomes its projections on the kept vectors, times their gains. */
// prettier-ignore
export function shrinkStrip(task: usize, scratch: usize, batch: usize, count: usize, stack: Stack): void {
  const strips = stripsIn(stack.columns), height = stack.height, rowBytes = stack.rowBytes, bytes = stack.vectorBytes;
  const projections = scratch + PACKED_BYTES;
  for (let item = task * batch; item < min(count, (task + 1) * batch); item++) {
    const slice = item / strips, first = (item % strips) * STRIP, width = min(STRIP, stack.panels * 8 - first);
    const strip = stack.slice(slice) + first * 8, rank = stack.realRank(slice), at = stack.vectorsAt(slice);
    if (rank == 0) for (let row: usize = 0; row < height; row++) clear(strip + row * rowBytes, width * 8);
    multiplyBlocked(rank, width, height, stack.weighed + at, bytes, 8, strip, 8, rowBytes, projections, STRIP * 8, false, scratch);
    multiplyBlocked(height, width, rank, stack.vectors + at, 8, bytes, projections, 8, STRIP * 8, strip, rowBytes, false, scratch);
  }
}

/** The whole matrix that `shrinkStrip` multiplies a real slice by, in place of its Gram matrix. Something must be kept. */
// prettier-ignore
export function projectorStrip(task: usize, scratch: usize, batch: usize, count: usize, stack: Stack): void {
  const bytes = stack.vectorBytes, gramBytes = stack.gramBytes;
  for (let item = task * batch; item < min(count, (task + 1) * batch); item++) {
    const first = item * STRIP, rest = stack.height - first, width = min(STRIP, rest), corner = stack.grams + first * (gramBytes + 8);
    multiplyBlocked(rest, width, stack.realRank(0), stack.vectors + first * 8, 8, bytes, stack.weighed + first * 8, 8, bytes, corner, gramBytes, false, scratch);
    for (let row = width; row < rest; row++)
      for (let column: usize = 0; column < width; column++) set(corner + column * gramBytes, row, get(corner + row * gramBytes, column));
  }
}

/** What `shrinkStrip` does to a real slice, by the projector. That is cheaper where most vectors are kept. */
// prettier-ignore
export function projectStack(task: usize, scratch: usize, batch: usize, count: usize, stack: Stack): void {
  const height = stack.height, rowBytes = stack.rowBytes, before = scratch + PACKED_BYTES;
  for (let item = task * batch; item < min(count, (task + 1) * batch); item++) {
    const width = min(STRIP, stack.panels * 8 - item * STRIP), strip = stack.slices + item * STRIP * 8;
    for (let row: usize = 0; row < height; row++) copy(before + row * STRIP * 8, strip + row * rowBytes, width * 8);
    multiplyBlocked(height, width, height, stack.grams, stack.gramBytes, 8, before, 8, STRIP * 8, strip, rowBytes, false, scratch);
  }
}
