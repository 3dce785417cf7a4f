import type { ComplexMatrix } from "./complex";

/**
 * The unitary map G = D (I - 2 v v^H) on the rows from `start` on: a Householder reflection,
 * then a turn D of the phase of row `start`. For a real column G is real.
 */
export interface Reflector {
  readonly start: number;
  /** The unit vector v, or nothing where there is nothing to reflect. */
  readonly real: number[];
  readonly imaginary: number[];
  /** D's factor, of modulus 1, as [real, imaginary]. */
  readonly turn: readonly [number, number];
}

/** The reflector that leaves a real number in row `start` of this column and zeros below it. */
export function reflectorFor(matrix: ComplexMatrix, column: number, start: number): Reflector {
  const real = matrix.real.getColumn(column).slice(start);
  const imaginary = matrix.imaginary.getColumn(column).slice(start);
  if (!normalize(real, imaginary)) return { start, real: [], imaginary: [], turn: [1, 0] };

  // v is along x + phase(x_0) e_0, the sign that cannot cancel. The reflection sends x to -phase(x_0) e_0.
  const [phaseReal, phaseImaginary] = [[real[0]], [imaginary[0]]];
  if (!normalize(phaseReal, phaseImaginary)) phaseReal[0] = 1;
  real[0] += phaseReal[0];
  imaginary[0] += phaseImaginary[0];
  normalize(real, imaginary);
  return { start, real, imaginary, turn: [-phaseReal[0], phaseImaginary[0]] };
}

/** A becomes G A. */
export function applyReflector(reflector: Reflector, matrix: ComplexMatrix): void {
  reflect(reflector, matrix);
  turnRow(matrix, reflector.start, ...reflector.turn);
}

/** A becomes G^H A. */
export function undoReflector(reflector: Reflector, matrix: ComplexMatrix): void {
  turnRow(matrix, reflector.start, reflector.turn[0], -reflector.turn[1]);
  reflect(reflector, matrix);
}

function reflect({ start, real, imaginary }: Reflector, matrix: ComplexMatrix): void {
  for (let column = 0; column < matrix.real.columns; column++) {
    let dotReal = 0;
    let dotImaginary = 0;
    for (let index = 0; index < real.length; index++) {
      const cellReal = matrix.real.get(start + index, column);
      const cellImaginary = matrix.imaginary.get(start + index, column);
      dotReal += real[index] * cellReal + imaginary[index] * cellImaginary;
      dotImaginary += real[index] * cellImaginary - imaginary[index] * cellReal;
    }
    for (let index = 0; index < real.length; index++) {
      const row = start + index;
      const alongReal = real[index] * dotReal - imaginary[index] * dotImaginary;
      const alongImaginary = real[index] * dotImaginary + imaginary[index] * dotReal;
      matrix.real.set(row, column, matrix.real.get(row, column) - 2 * alongReal);
      matrix.imaginary.set(row, column, matrix.imaginary.get(row, column) - 2 * alongImaginary);
    }
  }
}

function turnRow({ real, imaginary }: ComplexMatrix, row: number, cosine: number, sine: number): void {
  for (let column = 0; column < real.columns; column++) {
    const cellReal = real.get(row, column);
    const cellImaginary = imaginary.get(row, column);
    real.set(row, column, cosine * cellReal - sine * cellImaginary);
    imaginary.set(row, column, cosine * cellImaginary + sine * cellReal);
  }
}

/** Scales a complex vector to length 1; false if it is zero. */
function normalize(real: number[], imaginary: number[]): boolean {
  const divideBy = (divisor: number): void => {
    for (const part of [real, imaginary]) part.forEach((value, index) => (part[index] = value / divisor));
  };
  const largest = real.concat(imaginary).reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  if (largest === 0) return false;
  // In two steps, because what is left of a rank-deficient matrix can be too small to square.
  divideBy(largest);
  divideBy(Math.sqrt(real.concat(imaginary).reduce((sum, value) => sum + value * value, 0)));
  return true;
}
