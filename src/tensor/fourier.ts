import { Matrix } from "ml-matrix";
import type { Tensor } from "./arguments";
import { fromReal, type ComplexMatrix } from "./complex";
import { planDft } from "./dft";

/** How many Fourier slices this one stands for: itself, and its conjugate unless it is its own. */
export function multiplicity(frequency: number, depth: number): 1 | 2 {
  return frequency === 0 || 2 * frequency === depth ? 1 : 2;
}

/** Slices 0 to floor(n3 / 2) of fft(A, [], 3). The tensor is real, so the rest are their conjugates. */
export function toFourierSlices(tensor: Tensor): ComplexMatrix[] {
  const depth = tensor.length;
  const { rows, columns } = tensor[0];
  const dft = planDft(depth);
  const slices = Array.from({ length: Math.floor(depth / 2) + 1 }, () =>
    fromReal(Matrix.zeros(rows, columns)),
  );
  const tube = new Float64Array(2 * depth);
  for (let row = 0; row < rows; row++) {
    for (let column = 0; column < columns; column++) {
      tensor.forEach((slice, index) => (tube[2 * index] = slice.get(row, column)));
      const spectrum = dft(tube);
      slices.forEach(({ real, imaginary }, frequency) => {
        real.set(row, column, spectrum[2 * frequency]);
        // A real slice must stay exactly real: rounding would give it complex singular vectors.
        if (multiplicity(frequency, depth) === 2) imaginary.set(row, column, spectrum[2 * frequency + 1]);
      });
    }
  }
  return slices;
}

/** The real tensor of `depth` slices that has these Fourier slices: ifft(A, [], 3). */
export function fromFourierSlices(slices: ComplexMatrix[], depth: number): Tensor {
  const { rows, columns } = slices[0].real;
  const dft = planDft(depth);
  const tensor = Array.from({ length: depth }, () => Matrix.zeros(rows, columns));
  const spectrum = new Float64Array(2 * depth);
  for (let row = 0; row < rows; row++) {
    for (let column = 0; column < columns; column++) {
      // ifft(x) is real, so it is the real part of fft(conj(x)) / n3, to which a conjugate pair adds equally.
      slices.forEach(({ real, imaginary }, frequency) => {
        const weight = multiplicity(frequency, depth) / depth;
        spectrum[2 * frequency] = weight * real.get(row, column);
        spectrum[2 * frequency + 1] = -weight * imaginary.get(row, column);
      });
      const tube = dft(spectrum);
      tensor.forEach((slice, index) => slice.set(row, column, tube[2 * index]));
    }
  }
  return tensor;
}
