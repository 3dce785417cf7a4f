// The paper's model with its parts opened up, on tensors that are built entry by entry.
import { Matrix } from "ml-matrix";
import { softShrink, tensorNuclearNorm, tSvt } from "../../src/tensor/plain";

const range = (length) => Array.from({ length }, (_, index) => index);

/** Tensors of cell numbers, as lists of frontal slices. */
export function cellsOf(
  { rows: sensors, columns: steps },
  { tau, embedding = "hankel-tensor", norm },
): number[][][][] {
  const windows = steps - tau + 1;
  const [n1, n2, n3, cell] = {
    "hankel-tensor": [sensors, windows, tau, (i, j, k) => i * steps + j + k],
    "hankel-matrix": [
      sensors * tau,
      windows,
      1,
      (i, j) => (i % sensors) * steps + Math.floor(i / sensors) + j,
    ],
    days: [sensors, steps / tau, tau, (i, j, k) => i * steps + j * tau + k],
    matrix: [sensors, steps, 1, (i, j) => i * steps + j],
  }[embedding];
  const [is, js, ks] = [n1, n2, n3].map(range);
  if (norm !== "snn") return [ks.map((k) => is.map((i) => js.map((j) => cell(i, j, k))))];
  return [
    [is.map((i) => js.flatMap((j) => ks.map((k) => cell(i, j, k))))],
    [js.map((j) => is.flatMap((i) => ks.map((k) => cell(i, j, k))))],
    [ks.map((k) => is.flatMap((i) => js.map((j) => cell(i, j, k))))],
  ];
}

function embed(matrix: Matrix, cells: number[][][]) {
  const values = matrix.to1DArray();
  return cells.map((slice) => new Matrix(slice.map((row) => row.map((cell) => values[cell]))));
}

/** Each cell's sum over its copies in all terms. */
function sumBack(tensors: Matrix[][], terms: number[][][][], { rows, columns }) {
  const sums = Array(rows * columns).fill(0);
  const values = tensors.flat().flatMap((slice) => slice.to1DArray());
  terms.flat(3).forEach((cell, at) => (sums[cell] += values[at]));
  return Matrix.from1DArray(rows, columns, sums);
}

const cellwise = (data: Matrix, value) => new Matrix(data.to2DArray().map((row) => row.map(value)));

function prepare(data: Matrix, options) {
  const terms = cellsOf(data, options);
  const ones = terms.map((cells) => embed(Matrix.ones(data.rows, data.columns), cells));
  const [seen, given] = [cellwise(data, (x) => +!Number.isNaN(x)), cellwise(data, (x) => x || 0)];
  return { terms, seen, given, counts: sumBack(ones, terms, data) };
}

/** So many iterations of Algorithm 2. */
export function plainPaper(data: Matrix, options, iterations: number): Matrix {
  const { terms, seen, given, counts } = prepare(data, options);
  let [target, lowRank, dual, rho] = [given, given, Matrix.mul(given, 0), options.rho];
  for (; iterations > 0; iterations--) {
    lowRank = sumBack([tSvt(embed(target, terms[0]), 1 / rho)], terms, data).div(counts);
    const rest = Matrix.sub(given, lowRank).mul(seen);
    const sparse = softShrink(Matrix.div(dual, rho).add(rest), options.gamma / rho);
    const residual = rest.sub(sparse);
    dual = Matrix.mul(residual, rho).add(dual);
    rho *= options.beta;
    target = Matrix.div(dual, rho).add(residual).add(lowRank);
  }
  return lowRank;
}

/** Textbook ADMM with a dual for each copy, and a penalty that grows slowly. */
export function plainExact(data: Matrix, options, iterations: number): Matrix {
  const { terms, seen, given, counts } = prepare(data, options);
  let [lowRank, rho] = [given, options.rho];
  const duals = terms.map((cells) => embed(Matrix.mul(given, 0), cells));
  for (; iterations > 0; iterations--, rho *= 1.02) {
    const pulled = terms.map((cells, term) => {
      const pulls = duals[term].map((dual) => Matrix.div(dual, rho));
      const target = embed(lowRank, cells).map((slice, k) => slice.sub(pulls[k]));
      return tSvt(target, 1 / (rho * terms.length)).map((slice, k) => slice.add(pulls[k]));
    });
    const sums = sumBack(pulled, terms, data);
    const rest = Matrix.mul(given, counts).sub(sums).mul(seen);
    lowRank = sums
      .add(rest)
      .sub(softShrink(rest, options.gamma / rho))
      .div(counts);
    terms.forEach((cells, term) =>
      embed(lowRank, cells).forEach((slice, k) => (duals[term][k] = pulled[term][k].sub(slice).mul(rho))),
    );
  }
  return lowRank;
}

/** With `fusion`, for data with no gaps. */
export function objectiveOf(data: Matrix, lowRank: Matrix, options, links = []): number {
  const terms = cellsOf(data, options);
  const norm = terms.reduce((sum, cells) => sum + tensorNuclearNorm(embed(lowRank, cells)), 0) / terms.length;
  const sparse = cellwise(Matrix.sub(data, lowRank), (x) => x || 0);
  let penalty = Matrix.abs(sparse).sum();
  for (const step of range(options.fusion ? data.columns : 0)) {
    for (const sensor of range(step > 0 ? data.rows : 0))
      penalty += options.fusion * Math.abs(sparse.get(sensor, step) - sparse.get(sensor, step - 1));
    for (const { from, to } of links)
      penalty += options.fusion * Math.abs(sparse.get(from, step) - sparse.get(to, step));
  }
  return norm + options.gamma * penalty;
}
