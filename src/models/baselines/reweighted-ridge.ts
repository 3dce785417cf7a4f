// One step of iteratively reweighted least squares on  |z - u V|_1 + lambda/2 |u|^2,  for one row z at a time.
import { addMultiple, dot, type Factor } from "./vectors";

/** Solves in place, by Cholesky, the system whose lower triangle is `gram` plus `ridge` on the diagonal. */
function solveRidge(gram: Float64Array, ridge: number, solution: Float64Array): void {
  const size = solution.length;
  for (let row = 0; row < size; row++) {
    for (let column = 0; column <= row; column++) {
      const entry = gram[row * size + column];
      let rest = entry;
      for (let inner = 0; inner < column; inner++)
        rest -= gram[row * size + inner] * gram[column * size + inner];
      // A pivot is at least the ridge, unless the ridge is lost in rounding.
      gram[row * size + column] =
        column < row ? rest / gram[column * size + column] : Math.sqrt(Math.max(rest, 1e-14 * entry) + ridge);
    }
    for (let inner = 0; inner < row; inner++) solution[row] -= gram[row * size + inner] * solution[inner];
    solution[row] /= gram[row * size + row];
  }
  for (let row = size - 1; row >= 0; row--) {
    for (let inner = row + 1; inner < size; inner++)
      solution[row] -= gram[inner * size + row] * solution[inner];
    solution[row] /= gram[row * size + row];
  }
}

/** Copies the row's observations, and `fixed` at their places, to the front of `known` and `packed`. Returns their count. */
function packObserved(row: Float64Array, fixed: Factor, known: Float64Array, packed: Factor): number {
  let count = 0;
  for (let cell = 0; cell < row.length; cell++) {
    if (Number.isNaN(row[cell])) continue;
    for (let part = 0; part < fixed.length; part++) packed[part][count] = fixed[part][cell];
    known[count++] = row[cell];
  }
  return count;
}

/** Gives the function that refits entry `index` of each vector in `free` to a row of data, with `fixed` held. */
export function reweightedRidge(
  free: Factor,
  fixed: Factor,
  lambda: number,
  leastResidual: number,
): (row: Float64Array, index: number) => void {
  const [rank, length] = [fixed.length, fixed[0].length];
  const [weights, observed, weighted] = [0, 1, 2].map(() => new Float64Array(length));
  const packed = fixed.map(() => new Float64Array(length));
  const [gram, solution] = [new Float64Array(rank * rank), new Float64Array(rank)];
  return (row, index) => {
    // One NaN spoils a sum, and a sum is quicker than a search.
    const hasGaps = Number.isNaN(dot(row, row));
    const count = hasGaps ? packObserved(row, fixed, observed, packed) : length;
    const known = hasGaps ? observed : row;
    const vectors = hasGaps ? packed : fixed;

    weights.set(known);
    for (let part = 0; part < rank; part++) addMultiple(weights, -free[part][index], vectors[part], count);
    for (let cell = 0; cell < count; cell++)
      weights[cell] = 1 / Math.max(Math.abs(weights[cell]), leastResidual);
    for (let part = 0; part < rank; part++) {
      const vector = vectors[part];
      for (let cell = 0; cell < count; cell++) weighted[cell] = weights[cell] * vector[cell];
      solution[part] = dot(weighted, known, count);
      for (let other = 0; other <= part; other++)
        gram[part * rank + other] = dot(weighted, vectors[other], count);
    }
    solveRidge(gram, lambda, solution);
    for (let part = 0; part < rank; part++) free[part][index] = solution[part];
  };
}
