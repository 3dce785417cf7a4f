import { Matrix } from "ml-matrix";
import { InputError } from "../errors";

/** A real third-order tensor, as its frontal slices: entry (i, j, k) is `tensor[k].get(i, j)`. */
export type Tensor = Matrix[];

export type MatrixLike = Matrix | number[][];

/** The argument as a matrix, which may be the caller's own: never write to it. */
export function asMatrix(matrix: MatrixLike, name = "the matrix"): Matrix {
  if (Matrix.isMatrix(matrix)) {
    if (matrix.isEmpty()) throw new InputError(`${name} is empty; give at least one row and one column`);
    return matrix as Matrix;
  }
  if (!Array.isArray(matrix) || !Array.from(matrix).every(Array.isArray)) {
    throw new InputError(
      `${name} is not an ml-matrix or an array of rows; write a single row as [[1, 2, 3]]`,
    );
  }
  const columns = matrix[0]?.length;
  if (!columns) throw new InputError(`${name} is empty; give at least one row and one column`);
  matrix.forEach((values, row) => {
    if (values.length !== columns) {
      throw new InputError(
        `row ${row} of ${name} has length ${values.length} and row 0 has ${columns}; give rows of one length`,
      );
    }
    const column = values.findIndex((value) => typeof value !== "number");
    if (column >= 0) {
      throw new InputError(`${name} has ${String(values[column])} at (${row}, ${column}); give a number`);
    }
  });
  return new Matrix(matrix);
}

export function asTensor(tensor: readonly MatrixLike[]): Tensor {
  if (!Array.isArray(tensor) || tensor.length === 0) {
    throw new InputError("a tensor is an array of its frontal slices; give at least one matrix in an array");
  }
  const slices = Array.from(tensor, (slice, index) => asMatrix(slice, `slice ${index}`));
  const odd = slices.findIndex((slice) => shapeOf(slice) !== shapeOf(slices[0]));
  if (odd >= 0) {
    throw new InputError(
      `slice ${odd} is ${shapeOf(slices[odd])} and slice 0 is ${shapeOf(slices[0])}; give slices of one shape`,
    );
  }
  return slices;
}

export function shapeOf({ rows, columns }: Matrix): string {
  return `${rows} x ${columns}`;
}

export function requireFinite(matrix: Matrix, name = "the matrix"): void {
  for (let row = 0; row < matrix.rows; row++) {
    for (let column = 0; column < matrix.columns; column++) {
      const value = matrix.get(row, column);
      if (Number.isFinite(value)) continue;
      throw new InputError(`${name} has ${value} at (${row}, ${column}); put a finite number there`);
    }
  }
}

export function requireCount(name: string, value: number): void {
  if (Number.isInteger(value) && value >= 1) return;
  throw new InputError(`\`${name}\` is ${value}; give a whole number, 1 or more`);
}

export function requireNonNegative(name: string, value: number): void {
  if (typeof value === "number" && value >= 0) return;
  throw new InputError(`\`${name}\` is ${value}; give a number, 0 or more`);
}
