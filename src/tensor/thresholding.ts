import { Matrix } from "ml-matrix";
import { asMatrix, requireFinite, requireNonNegative, type MatrixLike, type Tensor } from "./arguments";
import { adjoint, multiply, scaleColumns } from "./complex";
import { fromFourierSlices } from "./fourier";
import { shrink } from "./shrink";
import { fourierSvds } from "./svd";

/** Lemma 1 and Algorithm 1: the X that minimises threshold ||X||_* + ||X - Y||_F^2 / 2. */
export function tSvt(tensor: readonly MatrixLike[], threshold: number): Tensor {
  requireNonNegative("threshold", threshold);
  const shrunk = fourierSvds(tensor, "thin").map(({ u, values, v }) => {
    const kept = values.map((value) => shrink(value, threshold));
    return multiply(scaleColumns(u, kept), adjoint(v));
  });
  return fromFourierSlices(shrunk, tensor.length);
}

/** Lemma 2: the X that minimises threshold ||X||_1 + ||X - Y||_F^2 / 2. */
export function softShrink(matrix: MatrixLike, threshold: number): Matrix {
  const source = asMatrix(matrix);
  requireFinite(source);
  requireNonNegative("threshold", threshold);
  const shrunk = new Matrix(source.rows, source.columns);
  for (let row = 0; row < source.rows; row++)
    for (let column = 0; column < source.columns; column++)
      shrunk.set(row, column, shrink(source.get(row, column), threshold));
  return shrunk;
}
