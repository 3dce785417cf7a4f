import { Matrix } from "ml-matrix";

/** ml-matrix is real, so a complex matrix is a pair. */
export interface ComplexMatrix {
  readonly real: Matrix;
  readonly imaginary: Matrix;
}

export function fromReal(real: Matrix): ComplexMatrix {
  return { real, imaginary: Matrix.zeros(real.rows, real.columns) };
}

/** A^H. */
export function adjoint({ real, imaginary }: ComplexMatrix): ComplexMatrix {
  return { real: real.transpose(), imaginary: imaginary.transpose().neg() };
}

export function multiply(left: ComplexMatrix, right: ComplexMatrix): ComplexMatrix {
  return {
    real: left.real.mmul(right.real).sub(left.imaginary.mmul(right.imaginary)),
    imaginary: left.real.mmul(right.imaginary).add(left.imaginary.mmul(right.real)),
  };
}

/** A diag(factors). */
export function scaleColumns({ real, imaginary }: ComplexMatrix, factors: number[]): ComplexMatrix {
  return { real: real.clone().mulRowVector(factors), imaginary: imaginary.clone().mulRowVector(factors) };
}
