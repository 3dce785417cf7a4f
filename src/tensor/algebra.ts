import { Matrix } from "ml-matrix";
import { InputError } from "../errors";
import { asMatrix, asTensor, requireCount, shapeOf, type MatrixLike, type Tensor } from "./arguments";

/** The frontal slices stacked top to bottom: n1 n3 x n2. */
export function unfold(tensor: readonly MatrixLike[]): Matrix {
  return new Matrix(asTensor(tensor).flatMap((slice) => slice.to2DArray()));
}

/** The inverse of `unfold`, for a tensor of `depth` frontal slices. */
export function fold(matrix: MatrixLike, depth: number): Tensor {
  const stack = asMatrix(matrix);
  requireCount("depth", depth);
  if (stack.rows % depth !== 0) {
    throw new InputError(
      `\`depth\` ${depth} does not split ${stack.rows} rows evenly; give a divisor of them`,
    );
  }
  const rows = stack.rows / depth;
  return Array.from({ length: depth }, (_, index) =>
    stack.subMatrix(index * rows, (index + 1) * rows - 1, 0, stack.columns - 1),
  );
}

/** The block circulant matrix, n1 n3 x n2 n3: block (i, j) is slice (i - j) mod n3. */
export function bcirc(tensor: readonly MatrixLike[]): Matrix {
  const slices = asTensor(tensor);
  const { rows, columns } = slices[0];
  const circulant = Matrix.zeros(rows * slices.length, columns * slices.length);
  for (let down = 0; down < slices.length; down++) {
    for (let across = 0; across < slices.length; across++) {
      circulant.setSubMatrix(wrappedSlice(slices, down - across), down * rows, across * columns);
    }
  }
  return circulant;
}

/** Definition 1: fold(bcirc(A) unfold(B)), block by block, since bcirc(A) is n3 times the size of A. */
export function tProduct(left: readonly MatrixLike[], right: readonly MatrixLike[]): Tensor {
  const a = asTensor(left);
  const b = asTensor(right);
  if (a[0].columns !== b[0].rows || a.length !== b.length) {
    throw new InputError(
      `cannot multiply ${shapeOf(a[0])} x ${a.length} by ${shapeOf(b[0])} x ${b.length}; ` +
        `the second tensor needs ${a[0].columns} rows and ${a.length} slices`,
    );
  }
  return a.map((_, down) =>
    b.reduce(
      (sum, slice, across) => sum.add(wrappedSlice(a, down - across).mmul(slice)),
      Matrix.zeros(a[0].rows, b[0].columns),
    ),
  );
}

/** A*: every slice transposed, and all but the first in reverse order, so that bcirc(A*) = bcirc(A)^T. */
export function conjugateTranspose(tensor: readonly MatrixLike[]): Tensor {
  const slices = asTensor(tensor);
  return slices.map((_, index) => wrappedSlice(slices, -index).transpose());
}

function wrappedSlice(slices: Tensor, index: number): Matrix {
  return slices[(index + slices.length) % slices.length];
}
