import { Matrix } from "ml-matrix";
import { asTensor, requireFinite, requireNonNegative, type MatrixLike, type Tensor } from "./arguments";
import { fromReal } from "./complex";
import { complexSvd, type ComplexSvd } from "./complex-svd";
import { fromFourierSlices, multiplicity, toFourierSlices } from "./fourier";

/**
 * Definition 2: A = U * S * V^*, with U (n1 x n1 x n3) and V (n2 x n2 x n3) real and orthogonal,
 * and S (n1 x n2 x n3) f-diagonal.
 */
export function tSvd(tensor: readonly MatrixLike[]): { u: Tensor; s: Tensor; v: Tensor } {
  const svds = fourierSvds(tensor, "full");
  const u = svds.map((svd) => svd.u);
  const s = svds.map((svd) => fromReal(Matrix.diag(svd.values, svd.u.real.rows, svd.v.real.rows)));
  const v = svds.map((svd) => svd.v);
  const depth = tensor.length;
  return { u: fromFourierSlices(u, depth), s: fromFourierSlices(s, depth), v: fromFourierSlices(v, depth) };
}

/**
 * The number of non-zero tubes of S, which is the largest rank of any Fourier slice.
 * Singular values up to `tolerance` count as zero; by default that is the rounding error of bcirc(A).
 */
export function tubalRank(tensor: readonly MatrixLike[], tolerance?: number): number {
  if (tolerance !== undefined) requireNonNegative("tolerance", tolerance);
  const svds = fourierSvds(tensor, "thin");
  const longestSide = Math.max(svds[0].u.real.rows, svds[0].v.real.rows) * tensor.length;
  const floor = tolerance ?? longestSide * Number.EPSILON * Math.max(...svds.map(({ values }) => values[0]));
  return Math.max(...svds.map(({ values }) => values.filter((value) => value > floor).length));
}

/** Definition 3: the sum of S(i, i, 1), which is the mean nuclear norm of the n3 Fourier slices. */
export function tensorNuclearNorm(tensor: readonly MatrixLike[]): number {
  let total = 0;
  fourierSvds(tensor, "thin").forEach(({ values }, frequency) => {
    for (const value of values) total += multiplicity(frequency, tensor.length) * value;
  });
  return total / tensor.length;
}

/** The SVD of each distinct Fourier slice. */
export function fourierSvds(tensor: readonly MatrixLike[], size: "thin" | "full"): ComplexSvd[] {
  const slices = asTensor(tensor);
  slices.forEach((slice, index) => requireFinite(slice, `slice ${index}`));
  return toFourierSlices(slices).map((slice) => complexSvd(slice, size));
}
