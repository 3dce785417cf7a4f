import assert from "node:assert/strict";
import { Matrix } from "ml-matrix";
import type { Tensor } from "../../src/tensor/arguments";

export type Shape = [rows: number, columns: number, depth: number];

/** Single rows and columns, tall and wide slices, and depths that are 1, odd, even, prime and powers of two. */
export const AWKWARD_SHAPES: Shape[] = [
  [1, 1, 1],
  [1, 5, 2],
  [5, 1, 3],
  [4, 4, 1],
  [3, 7, 4],
  [7, 3, 6],
  [5, 5, 7],
  [2, 6, 12],
  [4, 3, 16],
];

/** Entries uniform in (-1, 1). */
export function randomMatrix(random: () => number, rows: number, columns: number): Matrix {
  return Matrix.rand(rows, columns, { random: () => 2 * random() - 1 });
}

export function randomTensor(random: () => number, [rows, columns, depth]: Shape): Tensor {
  return Array.from({ length: depth }, () => randomMatrix(random, rows, columns));
}

export function identityTensor(size: number, depth: number): Tensor {
  return Array.from({ length: depth }, (_, index) => Matrix.eye(size, size, index === 0 ? 1 : 0));
}

/** Same shape, and no entry further off than `tolerance`. NaN fails. */
export function assertClose(actual: Matrix | Tensor, expected: Matrix | Tensor, tolerance = 1e-12): void {
  const [ours, theirs] = [actual, expected].map((value) => (Array.isArray(value) ? value : [value]));
  const shapes = (tensor: Tensor): number[][] => tensor.map(({ rows, columns }) => [rows, columns]);
  assert.deepEqual(shapes(ours), shapes(theirs));
  ours.forEach((slice, index) => {
    for (const error of Matrix.sub(slice, theirs[index]).to1DArray()) {
      if (!(Math.abs(error) <= tolerance))
        assert.fail(`slice ${index} is off by ${error}, over ${tolerance}`);
    }
  });
}
