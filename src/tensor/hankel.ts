import { Matrix } from "ml-matrix";
import { InputError } from "../errors";
import { asMatrix, asTensor, requireCount, type MatrixLike, type Tensor } from "./arguments";

/**
 * H_tau: an N x T matrix as an N x K x tau tensor, K = T - tau + 1. Slice k is the K columns from k on.
 * (The paper's formula for a slice has one column too many.)
 */
export function hankelize(matrix: MatrixLike, tau: number): Tensor {
  const source = asMatrix(matrix);
  const windows = countWindows(source.columns, tau);
  return Array.from({ length: tau }, (_, lag) =>
    source.subMatrix(0, source.rows - 1, lag, lag + windows - 1),
  );
}

/** The inverse of H_tau: each cell is the mean of the entries that Hankelization would copy it to. */
export function inverseHankelize(tensor: readonly MatrixLike[]): Matrix {
  const slices = asTensor(tensor);
  const { rows, columns: windows } = slices[0];
  const total = Matrix.zeros(rows, windows + slices.length - 1);
  slices.forEach((slice, lag) => {
    for (let row = 0; row < rows; row++) {
      for (let window = 0; window < windows; window++) {
        total.set(row, lag + window, total.get(row, lag + window) + slice.get(row, window));
      }
    }
  });
  return total.divRowVector(hankelCounts(total.columns, slices.length));
}

/** A row of the paper's count matrix C: how often each step appears in the Hankel tensor. */
export function hankelCounts(steps: number, tau: number): number[] {
  requireCount("steps", steps);
  const windows = countWindows(steps, tau);
  return Array.from({ length: steps }, (_, step) => Math.min(step + 1, steps - step, tau, windows));
}

function countWindows(steps: number, tau: number): number {
  requireCount("tau", tau);
  if (tau > steps) {
    throw new InputError(`\`tau\` ${tau} is longer than the series (${steps} steps); give 1 to ${steps}`);
  }
  return steps - tau + 1;
}
