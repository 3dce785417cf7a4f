import { Matrix, SingularValueDecomposition } from "ml-matrix";
import { adjoint, fromReal, type ComplexMatrix } from "./complex";
import { applyReflector, reflectorFor, undoReflector, type Reflector } from "./reflector";

/** A = U diag(values) V^H, the values descending. */
export interface ComplexSvd {
  u: ComplexMatrix;
  values: number[];
  v: ComplexMatrix;
}

/**
 * The SVD of a complex matrix: reflectors make it real and bidiagonal, and ml-matrix does the rest.
 * Every step is unitary, so small singular values survive, as they would not in a Gram matrix.
 * "full" factors are square, "thin" ones have a column for each value. A real matrix has real factors.
 */
export function complexSvd(matrix: ComplexMatrix, size: "thin" | "full"): ComplexSvd {
  const { rows, columns } = matrix.real;
  if (rows < columns) {
    const { u, values, v } = complexSvd(adjoint(matrix), size);
    return { u: v, values, v: u };
  }
  const { bidiagonal, left, right } = bidiagonalize(matrix);

  // At scale 1 and without specks far under rounding error, so that no rotation underflows.
  const scale = Matrix.abs(bidiagonal).max() || 1;
  const scaled = bidiagonal.div(scale).to2DArray();
  const core = new SingularValueDecomposition(
    scaled.map((row) => row.map((value) => (Math.abs(value) < Number.EPSILON ** 2 ? 0 : value))),
  );
  const u = Matrix.eye(rows, size === "full" ? rows : columns).setSubMatrix(core.leftSingularVectors, 0, 0);
  return {
    u: undoAll(left, u),
    values: core.diagonal.map((value) => value * scale),
    v: undoAll(right, core.rightSingularVectors),
  };
}

/** Golub and Kahan's reduction of a tall matrix: clear a column from the left, then a row from the right. */
function bidiagonalize(matrix: ComplexMatrix): { bidiagonal: Matrix; left: Reflector[]; right: Reflector[] } {
  const { columns } = matrix.real;
  const bidiagonal = Matrix.zeros(columns, columns);
  const left: Reflector[] = [];
  const right: Reflector[] = [];
  let work: ComplexMatrix = { real: matrix.real.clone(), imaginary: matrix.imaginary.clone() };
  for (let index = 0; index < columns; index++) {
    left.push(reflectorFor(work, index, index));
    applyReflector(left[index], work);
    bidiagonal.set(index, index, work.real.get(index, index));
    if (index + 1 === columns) break;

    const flipped = adjoint(work);
    right.push(reflectorFor(flipped, index, index + 1));
    applyReflector(right[index], flipped);
    work = adjoint(flipped);
    bidiagonal.set(index, index + 1, work.real.get(index, index + 1));
  }
  return { bidiagonal, left, right };
}

function undoAll(reflectors: Reflector[], vectors: Matrix): ComplexMatrix {
  const result = fromReal(vectors);
  for (const reflector of reflectors.toReversed()) undoReflector(reflector, result);
  return result;
}
