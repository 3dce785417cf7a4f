// A large matrix product, in tiles that stay in the cache.
import { multiply } from "./product";

/** The first is as in ../subspace-kernels.ts. */
const TILE_ROWS: usize = 256;
const TILE_DEPTH: usize = 128;

/** The scratch space of a product. */
export const PACKED_BYTES: usize = TILE_DEPTH * 64;

/** C = A B or C += A B for a few columns, with the shapes that `multiply` takes, but any strides in B. */
// prettier-ignore
export function multiplyBlocked(
  rows: usize, columns: usize, depth: usize,
  a: usize, aRow: usize, aStep: usize,
  b: usize, bColumn: usize, bStep: usize,
  c: usize, cRow: usize, accumulate: bool, scratch: usize,
): void {
  for (let top: usize = 0; top < rows; top += TILE_ROWS) {
    for (let first: usize = 0; first < depth; first += TILE_DEPTH) {
      const steps = min(TILE_DEPTH, depth - first);
      for (let column: usize = 0; column < columns; column += 8) {
        for (let step: usize = 0, from = b + column * bColumn + first * bStep; step < steps; step++, from += bStep) {
          for (let lane: usize = 0; lane < 8; lane += 2) {
            const pair = v128.load64_lane(from + (lane + 1) * bColumn, v128.load64_zero(from + lane * bColumn), 1);
            v128.store(scratch + step * 64 + lane * 8, pair);
          }
        }
        const to = c + top * cRow + column * 8;
        multiply(min(TILE_ROWS, rows - top), 8, steps, a + top * aRow + first * aStep, aRow, aStep, scratch, 64, to, cRow, accumulate || first > 0);
      }
    }
  }
}

/** One task a tile of the same product, `width` columns wide. The width changes no sum. */
// prettier-ignore
export function productTile(
  task: usize, scratch: usize, width: usize, rows: usize, columns: usize, depth: usize,
  a: usize, aRow: usize, aStep: usize,
  b: usize, bColumn: usize, bStep: usize,
  c: usize, cRow: usize, accumulate: bool,
): void {
  const across = (columns + width - 1) / width;
  const top = (task / across) * TILE_ROWS, left = (task % across) * width;
  multiplyBlocked(
    min(TILE_ROWS, rows - top), min(width, columns - left), depth, a + top * aRow, aRow, aStep,
    b + left * bColumn, bColumn, bStep, c + top * cRow + left * 8, cRow, accumulate, scratch,
  );
}
